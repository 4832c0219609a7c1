package dev.satchel.protocol.multipart;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.apache.james.mime4j.codec.Base64InputStream;
import org.apache.james.mime4j.codec.QuotedPrintableInputStream;

/** A part's content with its transfer encoding undone. */
final class DecodedContent extends InputStream {
    private final InputStream encoded;
    private final InputStream decoded;
    private boolean sourceFailed;

    private DecodedContent(InputStream source, UnaryOperator<InputStream> decoder) {
        this.encoded = new FilterInputStream(source) {
            @Override
            public int read(byte[] into, int offset, int most) throws IOException {
                sourceFailed = true;
                int count = super.read(into, offset, most);
                sourceFailed = false;
                return count;
            }
        };
        this.decoded = decoder.apply(encoded);
    }

    static InputStream of(InputStream encoded, String encoding) {
        return switch (encoding.toLowerCase(Locale.ROOT)) {
            case "", "7bit", "8bit", "binary" -> encoded;
            case "base64" -> new DecodedContent(encoded, in -> new Base64InputStream(in, true));
            case "quoted-printable" -> new DecodedContent(encoded, QuotedPrintableInputStream::new);
            default ->
                throw MultipartReader.malformed("A part has the unknown Content-Transfer-Encoding '%.40s'", encoding);
        };
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
        int count;
        try {
            count = decoded.read(into, offset, most);
        } catch (IOException e) {
            if (sourceFailed) {
                throw e;
            }
            throw MultipartReader.malformed("A part is not valid base64").causedBy(e);
        }
        if (count < 0) {
            // Base64 ends at its padding, which does not show that the part is whole.
            encoded.transferTo(OutputStream.nullOutputStream());
        }
        return count;
    }
}
