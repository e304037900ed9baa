/** The repository of a first visit: a few commits, two branches, a tag and an origin. */
export function sandboxSetup(name: string): string[] {
  return [
    'git init',
    "echo -e '# Harbour Line\\n\\nA small railway, kept in git.' > README.md",
    "echo -e 'Harbour\\nMarket Street\\nHillside' > stations.txt",
    "git add . && git commit -m 'Open the line'",
    'mkdir timetable',
    "echo -e '07:10 Harbour\\n07:25 Market Street\\n07:40 Hillside' > timetable/weekdays.txt",
    "git add . && git commit -m 'Add the weekday timetable'",
    "git tag -a v1.0 -m 'The first season'",
    'git switch -c night-train',
    "echo -e '23:10 Harbour\\n23:40 Hillside' > timetable/nights.txt",
    "git add . && git commit -m 'Plan a night train'",
    'git switch main',
    "echo 'Lakeside' >> stations.txt",
    "git commit -am 'Extend the line to Lakeside'",
    `git init --bare /remotes/${name}.git`,
    `git remote add origin /remotes/${name}.git`,
    'git push -u origin main',
    'git switch night-train',
    "echo 'Observatory' >> stations.txt",
    "git commit -am 'Call at the Observatory'",
    'git switch main',
    "echo '07:55 Lakeside' >> timetable/weekdays.txt",
    "git commit -am 'Run weekday trains to Lakeside'",
  ];
}
