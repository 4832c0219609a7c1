package dev.satchel.testkit.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.multipart.MultipartReader;
import dev.satchel.protocol.multipart.Part;
import dev.satchel.protocol.wire.ProblemDocument;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.testkit.Io;
import java.io.ByteArrayInputStream;
import java.net.http.HttpResponse;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A reply, and assertions on it. */
record Reply(HttpResponse<byte[]> response) {
    Reply is(int status) {
        assertThat(response.statusCode()).as(this::text).isEqualTo(status);
        return this;
    }

    Reply isProblem(int status, String words) {
        is(status).has("Content-Type", WireApi.PROBLEM_TYPE);
        assertThat(ProblemDocument.CODEC.decode(bytes()).problem().message()).contains(words);
        return this;
    }

    /** A null value asserts that there is no such header. */
    Reply has(String header, Object value) {
        assertThat(header(header)).as(header).isEqualTo(value == null ? null : value.toString());
        return this;
    }

    String header(String name) {
        return response.headers().firstValue(name).orElse(null);
    }

    byte[] bytes() {
        return response.body();
    }

    String text() {
        return new String(bytes(), UTF_8);
    }

    /** The content of each part of a multipart reply, under a key taken from the part. */
    Map<String, byte[]> parts(Function<Part, Optional<String>> key) {
        return Io.get(() -> {
            Map<String, byte[]> parts = new LinkedHashMap<>();
            MultipartReader reader = new MultipartReader(header("Content-Type"), new ByteArrayInputStream(bytes()));
            for (Part part = reader.next(); part != null; part = reader.next()) {
                parts.put(key.apply(part).orElseThrow(), part.content().readAllBytes());
            }
            return parts;
        });
    }
}
