package dev.satchel.desktop;

import dev.satchel.desktop.owner.ProcessInvocation;
import dev.satchel.protocol.ProblemCode;
import java.util.Locale;

/** Tells the user what is missing when the window cannot open. */
final class DisplayCheck {
    private static final String COMMANDS_WORK = " The command line works without it: see 'satchel --help'.";

    private DisplayCheck() {}

    /** Call it first, so that no running command gives up the journal for a window that cannot open. */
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
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String words = String.valueOf(cause.getMessage()).toLowerCase(Locale.ROOT);
            if (words.contains("unable to open display")) {
                return ProblemCode.UNSUPPORTED
                        .exception(
                                "The window cannot reach its display. Check DISPLAY, or run it from a desktop.%s",
                                COMMANDS_WORK)
                        .causedBy(failure);
            }
            if (cause instanceof UnsatisfiedLinkError || words.contains("gtk") || words.contains("no toolkit found")) {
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
