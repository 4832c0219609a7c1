package dev.satchel.protocol.multipart;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.james.mime4j.MimeIOException;
import org.apache.james.mime4j.io.MimeBoundaryInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one multipart body at its boundaries. It uses Mime4j below the level of its token stream, which would cap a
 * part's size, forgive a missing end, take mail apart, and read 4 KiB at a time.
 */
final class Sections {
    private static final int LONGEST_PREAMBLE = 64 << 10;

    private final BoundaryBuffer buffer;
    private final String boundary;
    private @Nullable Section current;

    Sections(InputStream body, String boundary) {
        this.buffer = new BoundaryBuffer(body, boundary);
        this.boundary = boundary;
    }

    /** The headers and content of the next part, or null after the last. */
    @Nullable
    InputStream next() throws IOException {
        if (current == null) {
            current = new Section("The body does not hold the boundary that its Content-Type names");
            if (current.readNBytes(LONGEST_PREAMBLE).length == LONGEST_PREAMBLE) {
                throw MultipartReader.malformed(
                        "The first 64 KiB of the body do not hold the boundary that its Content-Type names");
            }
        }
        if (current.read() >= 0) {
            current.transferTo(OutputStream.nullOutputStream());
        }
        if (current.bounded.isLastPart()) {
            return null;
        }
        current = new Section("The multipart body is truncated: it ends before its closing boundary");
        return current;
    }

    private final class Section extends InputStream {
        private final MimeBoundaryInputStream bounded;
        private final String whenUnbounded;

        Section(String whenUnbounded) throws IOException {
            buffer.searchBeforeReading();
            this.bounded = new MimeBoundaryInputStream(buffer, boundary, true);
            this.whenUnbounded = whenUnbounded;
        }

        @Override
        public int read() throws IOException {
            try {
                return bounded.read();
            } catch (MimeIOException e) {
                throw MultipartReader.malformed(whenUnbounded).causedBy(e);
            }
        }

        @Override
        public int read(byte[] into, int offset, int most) throws IOException {
            try {
                return most == 0 ? 0 : bounded.read(into, offset, most);
            } catch (MimeIOException e) {
                throw MultipartReader.malformed(whenUnbounded).causedBy(e);
            }
        }
    }
}
