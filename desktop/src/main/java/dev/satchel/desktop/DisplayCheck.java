package dev.satchel.desktop;

import dev.satchel.desktop.owner.ProcessInvocation;
import dev.satchel.protocol.ProblemCode;
import java.util.Locale;

/** Says what is lacking where the window cannot open. */
final class DisplayCheck {
    private static final String COMMANDS_WORK = " The command line works without it: see 'satchel --help'.";

    private DisplayCheck() {}

    /** Checked before the journal is asked for, so that a running command does not make way for nothing. */
    static void require(ProcessInvocation invocation) {
        boolean usesX = isLinux() && System.getProperty("glass.platform") == null;
        if (usesX && invocation.variable("DISPLAY").isEmpty()) {
            throw ProblemCode.UNSUPPORTED.exception(
                    "The window needs a display, and DISPLAY is not set. Run it from a desktop that has GTK 3 (on Debian:"
                            + " apt install libgtk-3-0), or with 'ssh -X'.%s",
                    COMMANDS_WORK);
        }
    }

    /** Explains a failure of JavaFX to start, or gives back any other failure as it is. */
    static Throwable explain(Throwable failure) {
        for (Throwable link = failure; link != null; link = link.getCause()) {
            String words = String.valueOf(link.getMessage()).toLowerCase(Locale.ROOT);
            if (words.contains("unable to open display")) {
                return ProblemCode.UNSUPPORTED
                        .exception(
                                "The window cannot reach its display. Check DISPLAY, or run it from a desktop.%s",
                                COMMANDS_WORK)
                        .causedBy(failure);
            }
            if (link instanceof UnsatisfiedLinkError || words.contains("gtk") || words.contains("no toolkit found")) {
                String what = isLinux()
                        ? "GTK 3. Install it (on Debian: apt install libgtk-3-0 libxtst6; on Fedora: dnf install gtk3)."
                        : "JavaFX's libraries for this system. Install the package that is made for it.";
                return ProblemCode.UNSUPPORTED
                        .exception("The window needs %s%s", what, COMMANDS_WORK)
                        .causedBy(failure);
            }
        }
        return failure;
    }

    private static boolean isLinux() {
        return System.getProperty("os.name").startsWith("Linux");
    }
}
