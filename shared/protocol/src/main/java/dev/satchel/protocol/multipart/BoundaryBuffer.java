package dev.satchel.protocol.multipart;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.apache.james.mime4j.io.BufferedLineReaderInputStream;

/**
 * Mime4j's buffer, made to give the same parts however the network cuts the body up. Left alone, Mime4j misjudges a
 * boundary at either edge of its buffer, and waits for more input while it holds a whole part.
 */
final class BoundaryBuffer extends BufferedLineReaderInputStream {
    private static final int BUFFER_BYTES = 64 << 10;

    private final byte[] delimiter;
    private boolean beginsWithLine = true;
    private final Source source;

    BoundaryBuffer(InputStream body, String boundary) {
        this(new Source(body), boundary);
    }

    private BoundaryBuffer(Source source, String boundary) {
        super(source, BUFFER_BYTES);
        this.source = source;
        this.delimiter = ("--" + boundary).getBytes(US_ASCII);
    }

    /** Makes the next fill skip its read if bytes are buffered, as a new section has not searched those yet. */
    void searchBeforeReading() {
        source.skipNextRead = hasBufferedData();
    }

    @Override
    public int fillBuffer() throws IOException {

        beginsWithLine = beginsLine(pos());
        int count = super.fillBuffer();
        // Only the two bytes after a delimiter tell the last boundary, another one and mere content apart.
        while (count > 0 && (hasDelimiterBefore(limit()) || hasDelimiterBefore(limit() - 1))) {
            ensureCapacity(limit() + 2);
            if (super.fillBuffer() < 0) {
                break;
            }
        }
        return count;
    }

    /** Finds a delimiter only at the start of a line. */
    @Override
    public int indexOf(byte[] pattern, int offset, int length) {
        int found = super.indexOf(pattern, offset, length);
        while (found >= 0 && !beginsLine(found)) {
            found = super.indexOf(pattern, found + 1, offset + length - found - 1);
        }
        return found;
    }

    private boolean hasDelimiterBefore(int end) {
        int start = end - delimiter.length;
        return start >= 0 && beginsLine(start) && Arrays.equals(buf(), start, end, delimiter, 0, delimiter.length);
    }

    private boolean beginsLine(int position) {
        return position == 0 ? beginsWithLine : buf()[position - 1] == '\n';
    }

    /** The body, which can be told to answer one read with no bytes. */
    private static final class Source extends FilterInputStream {
        boolean skipNextRead;

        Source(InputStream body) {
            super(body);
        }

        @Override
        public int read(byte[] into, int offset, int most) throws IOException {
            int count = skipNextRead ? 0 : super.read(into, offset, most);
            skipNextRead = false;
            return count;
        }
    }
}
