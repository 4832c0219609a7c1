package dev.satchel.server.receive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.multipart.HeaderValue;
import dev.satchel.protocol.multipart.Part;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A form's plain fields, which together must fit the limit on a file's labels. */
final class FormFields {
    private static final String DEFAULT_CHARSET = "_charset_";

    private final int mostBytes;
    private final Map<String, Value> values = new LinkedHashMap<>();
    private final Map<String, Integer> repeats = new HashMap<>();
    private @Nullable String formCharset;
    private int bytes;

    private record Value(byte[] bytes, @Nullable String charset) {}

    FormFields(int mostBytes) {
        this.mostBytes = mostBytes;
    }

    void add(Part part) throws IOException {
        String name = part.name()
                .filter(text -> !text.isEmpty())
                .orElseThrow(() -> ProblemCode.INVALID_REQUEST.exception(
                        "Part %d of the form has neither a name nor a file name. Give it one.", part.position()));
        byte[] content = part.content().readNBytes(mostBytes + 1);
        bytes += name.getBytes(UTF_8).length + content.length;
        if (bytes > mostBytes) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "With '%.80s', the form's fields are past the limit of %,d bytes of labels. If it is a file, give it a filename.",
                    name, mostBytes);
        }
        if (name.equals(DEFAULT_CHARSET)) {
            formCharset = new String(content, US_ASCII).strip();
            return;
        }
        String key = name;
        while (values.containsKey(key)) {
            key = name + " (" + (repeats.merge(name, 1, Integer::sum) + 1) + ")";
        }
        values.put(
                key, new Value(content, part.contentType().parameter("charset").orElse(null)));
    }

    Metadata metadata() {
        Map<String, String> texts = new HashMap<>();
        values.forEach((key, value) -> texts.put(key, textOf(key, value)));
        return new Metadata(texts);
    }

    private String textOf(String key, Value value) {
        String charset = value.charset() == null ? formCharset : value.charset();
        if (charset == null || charset.isEmpty()) {
            return HeaderValue.fromWire(new String(value.bytes(), ISO_8859_1));
        }
        try {
            return Charset.forName(charset)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(value.bytes()))
                    .toString();
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw ProblemCode.INVALID_REQUEST
                    .exception("The field '%.80s' cannot be read as %.40s. Send it in UTF-8.", key, charset)
                    .causedBy(e);
        }
    }
}
