/** What `help` prints. Its lines fit a phone. */
export const HELP = `This is bash, with git and these:

Git    git help lists its commands
Files  ls cd pwd cat touch mkdir rm
       mv cp ln chmod find tree
Text   echo printf grep sed awk head
       tail wc sort uniq cut tr diff
Edit   nano, vim or code, and a file

Variables, $(…), pipes, loops and
scripts work. compgen -c lists all
commands. None reaches the network.

Tab     completes
Up      recalls a line
Ctrl+C  stops
Ctrl+Z  undoes a line or an edit
Ctrl+Y  redoes it
Shift+Tab leaves the terminal.
`;
