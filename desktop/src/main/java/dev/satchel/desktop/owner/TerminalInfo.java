package dev.satchel.desktop.owner;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The terminal that shows a command's output.
 *
 * @param columns the width of the terminal on standard error; 0 if that is a file or a pipe
 */
public record TerminalInfo(int columns, Charset charset) {
    public static final TerminalInfo NONE = new TerminalInfo(0, UTF_8);

    private static final int USUAL_COLUMNS = 80;

    static TerminalInfo ofThisProcess() {
        boolean windows = File.separatorChar == '\\';
        Console console = windows ? System.console() : null;
        // The old Windows console would print the escapes that draw the bars.
        boolean draws = isErrorATerminal() && (!windows || System.getenv("WT_SESSION") != null);
        return new TerminalInfo(draws ? width() : 0, console == null ? UTF_8 : console.charset());
    }

    public boolean isInteractive() {
        return columns > 0;
    }

    private static boolean isErrorATerminal() {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return (device.startsWith("/dev/pts/") || device.startsWith("/dev/tty"))
                    && !"dumb".equals(System.getenv("TERM"));
        } catch (IOException notLinux) {
            // Java itself can only tell about standard input and output.
            return hasConsole();
        }
    }

    @SuppressWarnings("SystemConsoleNull") // The Javas that always give a console have isTerminal.
    private static boolean hasConsole() {
        Console console = System.console();
        try {
            return console != null
                    && (boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }

    private static int width() {
        try {
            int columns = Integer.parseInt(System.getenv().getOrDefault("COLUMNS", "0"));
            return columns > 0 ? columns : USUAL_COLUMNS;
        } catch (NumberFormatException e) {
            return USUAL_COLUMNS;
        }
    }
}
