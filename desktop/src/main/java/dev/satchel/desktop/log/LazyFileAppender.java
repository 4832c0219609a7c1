package dev.satchel.desktop.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/**
 * A rolling file that is opened by the first event, as most commands log nothing. Logback's own rolling appender reads
 * the file's path as a pattern, which a home with a percent sign in its name would break.
 */
final class LazyFileAppender extends AppenderBase<ILoggingEvent> {
    private static final long FILE_BYTES = 5 << 20;

    private final LineEncoder encoder = new LineEncoder();
    private final Path file;
    private @Nullable OutputStream out;
    private long size;

    LazyFileAppender(Path folder) {
        this.file = folder.resolve("satchel.log");
    }

    @Override
    protected void append(ILoggingEvent event) {
        try {
            if (size > FILE_BYTES) {
                closeFile();
                Files.move(file, file.resolveSibling("satchel.1.log"), StandardCopyOption.REPLACE_EXISTING);
            }
            if (out == null) {
                Files.createDirectories(file.getParent());
                out = new FileOutputStream(file.toFile(), true);
                size = Files.size(file);
            }
            byte[] line = encoder.encode(event);
            out.write(line);
            size += line.length;
        } catch (IOException e) {
            addError("The log cannot be written", e);
        }
    }

    @Override
    public synchronized void stop() {
        super.stop();
        try {
            closeFile();
        } catch (IOException e) {
            addError("The log cannot be closed", e);
        }
    }

    private void closeFile() throws IOException {
        try (OutputStream closing = out) {
            out = null;
            size = 0;
        }
    }
}
