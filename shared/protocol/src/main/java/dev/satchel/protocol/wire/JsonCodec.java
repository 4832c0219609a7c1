package dev.satchel.protocol.wire;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Turns a message into a JSON object and back. What cannot be read is an {@code invalid-request} problem. */
public record JsonCodec<T>(BiConsumer<T, JsonWriter> writer, Function<JsonObject, T> reader) {
    public byte[] encode(T message) {
        return JsonWriter.toBytes(json -> writer.accept(message, json));
    }

    public T decode(byte[] json) {
        return reader.apply(JsonObject.parse(json));
    }

    /** Reads {@code json} to its end. */
    public T decode(InputStream json) throws IOException {
        return decode(json.readAllBytes());
    }
}
