import { sh, temporaryDirectory } from '../oracle/native.ts';
import { GitServer } from '../git-server.ts';

/**
 * A server with the repository `app`. Its branches `main` and `topic` differ in hundreds of files, and `side`
 * merges into either.
 */
export async function serveOrigin() {
  const root = temporaryDirectory();
  sh(
    root,
    `git init -q app; cd app
    fill() { for d in $(seq $2 $3); do mkdir -p dir$d; for f in $(seq 40); do echo "$1 $d $f" >dir$d/$f; done; done; }
    fill one 1 10; seq 60000 >large; seq 20 >shared; save one
    git switch -qc side; sed -i 's/^1$/side/' shared; commit side
    git switch -q main; sed -i 's/^20$/main/' shared; save main
    git switch -qc topic; rm -r dir1 dir2; fill two 5 12; seq 2 60001 >large; save two
    git switch -q main; git gc -q`,
  );
  const server = await GitServer.start(root);
  return { server, url: `${server.url}/app/.git`, directory: `${root}/app` };
}
