package dev.satchel.desktop.owner;

import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What must be known of the arguments before they can be forwarded. Parsing them in full would take longer than
 * forwarding does, and is left to the process that runs the command.
 *
 * @param command the first word that is not an option or an option's value
 * @param namesData whether it names a server's data folder, and so has no use for a remote
 * @param plain whether its only options are {@code --home}, {@code --remote} and {@code --tx}
 */
public record ForwardingArguments(
        @Nullable String command,
        @Nullable String home,
        @Nullable String remote,
        boolean asksForHelp,
        boolean namesData,
        boolean plain) {
    private static final String HOME = "--home";
    private static final String REMOTE = "--remote";
    private static final Set<String> COMMON_WITH_VALUE = Set.of(HOME, REMOTE, "--tx");
    private static final Set<String> HELP = Set.of("--help", "-h", "--version", "-V");
    private static final Set<String> WITHOUT_JOURNAL = Set.of("serve", "help", "completion", "archive-classes");

    public static ForwardingArguments of(List<String> arguments) {
        String command = null;
        String home = null;
        String remote = null;
        boolean asksForHelp = false;
        boolean namesData = false;
        boolean plain = true;
        for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            int equals = word.indexOf('=');
            String option = equals < 0 ? word : word.substring(0, equals);
            if (word.equals("--")) {
                plain = false;
                break;
            } else if (COMMON_WITH_VALUE.contains(option) && (equals >= 0 || rest.hasNext())) {
                String value = equals < 0 ? rest.next() : word.substring(equals + 1);
                home = option.equals(HOME) ? value : home;
                remote = option.equals(REMOTE) ? value : remote;
            } else if (word.startsWith("-")) {
                asksForHelp |= HELP.contains(word);
                namesData |= option.equals("--data");
                plain = false;
            } else if (command == null) {
                command = word;
            }
        }
        return new ForwardingArguments(command, home, remote, asksForHelp, namesData, plain);
    }

    public boolean wantsWindow() {
        return command == null && plain;
    }

    public boolean needsJournal() {
        return command == null ? plain : !asksForHelp && !namesData && !WITHOUT_JOURNAL.contains(command);
    }
}
