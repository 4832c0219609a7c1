package dev.satchel.server.tus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.multipart.HeaderValue;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/** The keys and values of an {@code Upload-Metadata} header. A value that is not text stays in base64. */
record TusMetadata(Map<String, String> values) {
    private static final String FILE_NAME = "filename";

    static TusMetadata parse(String header) {
        Map<String, String> values = new HashMap<>();
        for (String pair : header.split(",")) {
            String[] words = pair.strip().split(" +", 2);
            if (!words[0].isEmpty()
                    && values.put(HeaderValue.fromWire(words[0]), words.length < 2 ? "" : decode(words[0], words[1]))
                            != null) {
                throw ProblemCode.INVALID_REQUEST.exception(
                        "Upload-Metadata has the key '%.80s' twice. Give it once.", words[0]);
            }
        }
        return new TusMetadata(values);
    }

    RemotePath path() {
        RemotePath path = RemotePath.of(values.getOrDefault(FILE_NAME, ""));
        if (path.isRoot()) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "The upload names no file. Give its path as 'filename' in Upload-Metadata.");
        }
        return path;
    }

    /** All but the path. */
    Metadata labels() {
        Map<String, String> labels = new HashMap<>(values);
        labels.remove(FILE_NAME);
        return new Metadata(labels);
    }

    private static String decode(String key, String base64) {
        try {
            byte[] bytes = Base64.getDecoder().decode(base64);
            String text = new String(bytes, UTF_8);
            if (text.indexOf('\0') < 0 && Arrays.equals(text.getBytes(UTF_8), bytes)) {
                return text;
            }
        } catch (IllegalArgumentException e) {
            throw ProblemCode.INVALID_REQUEST
                    .exception("The value of '%.80s' in Upload-Metadata is not base64. Encode it.", key)
                    .causedBy(e);
        }
        if (key.equals(FILE_NAME)) {
            throw ProblemCode.INVALID_PATH.exception(
                    "The filename in Upload-Metadata is not text. Encode it as UTF-8.");
        }
        return base64;
    }
}
