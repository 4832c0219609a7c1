package dev.satchel.protocol.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Revision;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the members of one JSON object. A null value is left out. */
public final class JsonWriter {
    static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build();

    private final JsonGenerator generator;

    private interface Step {
        void run() throws IOException;
    }

    private JsonWriter(JsonGenerator generator) {
        this.generator = generator;
    }

    public static byte[] toBytes(Consumer<JsonWriter> members) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator generator = FACTORY.createGenerator(bytes)) {
            generator.writeStartObject();
            members.accept(new JsonWriter(generator));
            generator.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Writes the value's {@code toString()}. */
    public JsonWriter text(String name, @Nullable Object value) {
        return value == null ? this : member(name, () -> generator.writeString(value.toString()));
    }

    /** Writes {@code MAKE_FOLDER} as {@code make-folder}. */
    public JsonWriter choice(String name, Enum<?> value) {
        return text(name, spelling(value));
    }

    public JsonWriter number(String name, long value) {
        return member(name, () -> generator.writeNumber(value));
    }

    public JsonWriter revision(String name, @Nullable Revision value) {
        return value == null ? this : number(name, value.number());
    }

    /** Writes a flag only if it is set. */
    public JsonWriter flag(String name, boolean value) {
        return value ? member(name, () -> generator.writeBoolean(true)) : this;
    }

    public JsonWriter metadata(String name, Metadata value) {
        if (value.isEmpty()) {
            return this;
        }
        return member(name, () -> {
            generator.writeStartObject();
            value.values().forEach(this::text);
            generator.writeEndObject();
        });
    }

    public <T> JsonWriter object(String name, @Nullable T value, JsonCodec<T> codec) {
        return value == null ? this : member(name, () -> write(value, codec));
    }

    public <T> JsonWriter objects(String name, List<T> values, JsonCodec<T> codec) {
        return member(name, () -> {
            generator.writeStartArray();
            for (T value : values) {
                write(value, codec);
            }
            generator.writeEndArray();
        });
    }

    public JsonWriter texts(String name, List<?> values) {
        String[] texts = values.stream().map(Object::toString).toArray(String[]::new);
        return member(name, () -> generator.writeArray(texts, 0, texts.length));
    }

    static String spelling(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private <T> void write(T value, JsonCodec<T> codec) throws IOException {
        generator.writeStartObject();
        codec.writer().accept(value, this);
        generator.writeEndObject();
    }

    private JsonWriter member(String name, Step value) {
        try {
            generator.writeFieldName(name);
            value.run();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
