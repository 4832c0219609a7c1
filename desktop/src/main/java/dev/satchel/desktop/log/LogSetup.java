package dev.satchel.desktop.log;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** Chooses where the log goes. Until then, nothing is logged. */
public final class LogSetup {
    private LogSetup() {}

    /** Only the owner of the journal may call this, as two processes cannot share a rolling file. */
    public static void toFolder(Path folder) {
        use(new LazyFileAppender(folder));
    }

    /** For a server, whose service manager keeps what it writes. */
    public static void toStandardError() {
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setTarget("System.err");
        console.setEncoder(new LineEncoder());
        use(console);
    }

    public static void close() {
        root().detachAndStopAllAppenders();
    }

    private static void use(Appender<ILoggingEvent> appender) {
        close();
        appender.setContext(root().getLoggerContext());
        appender.start();
        root().addAppender(appender);
    }

    private static Logger root() {
        return (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    }
}
