package dev.satchel.protocol.wire;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The members of one JSON object, by type. A null member counts as absent, and unknown members are passed over. */
public final class JsonObject {
    private static final int DEEPEST = 16;

    private final Map<String, Object> members;

    private JsonObject(Map<String, Object> members) {
        this.members = members;
    }

    public static JsonObject parse(byte[] json) {
        try (JsonParser parser = JsonWriter.FACTORY.createParser(json)) {
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                JsonObject object = readObject(parser, 0);
                if (parser.nextToken() == null) {
                    return object;
                }
            }
            throw malformed();
        } catch (IOException e) {
            throw malformed().causedBy(e);
        }
    }

    public boolean has(String name) {
        return members.containsKey(name);
    }

    public String text(String name) {
        return as(String.class, name, members.get(name));
    }

    public @Nullable String optionalText(String name) {
        return has(name) ? text(name) : null;
    }

    public long number(String name) {
        return as(Long.class, name, members.get(name));
    }

    public long number(String name, long fallback) {
        return has(name) ? number(name) : fallback;
    }

    /** A number that is not negative, and fits an {@code int}. */
    public int count(String name, int fallback) {
        long number = number(name, fallback);
        if (number < 0 || number > Integer.MAX_VALUE) {
            throw wrong(name);
        }
        return (int) number;
    }

    public boolean flag(String name) {
        return has(name) && as(Boolean.class, name, members.get(name));
    }

    public <E extends Enum<E>> E choice(String name, Class<E> type) {
        try {
            return Enum.valueOf(type, text(name).toUpperCase(Locale.ROOT).replace('-', '_'));
        } catch (IllegalArgumentException e) {
            throw wrong(name).causedBy(e);
        }
    }

    public RemotePath path(String name) {
        return RemotePath.of(text(name));
    }

    public Revision revision(String name) {
        return new Revision(number(name));
    }

    public @Nullable Revision optionalRevision(String name) {
        return has(name) ? revision(name) : null;
    }

    /** Times travel as milliseconds since 1970. */
    public Instant time(String name) {
        return Instant.ofEpochMilli(number(name));
    }

    public Metadata metadata(String name) {
        if (!has(name)) {
            return Metadata.NONE;
        }
        Map<String, String> values = new HashMap<>();
        as(JsonObject.class, name, members.get(name))
                .members
                .forEach((key, value) -> values.put(key, as(String.class, name, value)));
        return new Metadata(values);
    }

    public <T> T object(String name, JsonCodec<T> codec) {
        return codec.reader().apply(as(JsonObject.class, name, members.get(name)));
    }

    public <T> @Nullable T optionalObject(String name, JsonCodec<T> codec) {
        return has(name) ? object(name, codec) : null;
    }

    public <T> List<T> objects(String name, JsonCodec<T> codec) {
        return items(name, JsonObject.class, codec.reader());
    }

    public <T> List<T> texts(String name, Function<String, T> parser) {
        return items(name, String.class, parser);
    }

    private <I, T> List<T> items(String name, Class<I> type, Function<I, T> reader) {
        List<?> items = as(List.class, name, members.getOrDefault(name, List.of()));
        return items.stream().map(item -> reader.apply(as(type, name, item))).toList();
    }

    private static JsonObject readObject(JsonParser parser, int depth) throws IOException {
        Map<String, Object> members = new HashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            if (parser.nextToken() != JsonToken.VALUE_NULL) {
                members.put(name, readValue(parser, depth + 1));
            }
        }
        return new JsonObject(members);
    }

    private static Object readValue(JsonParser parser, int depth) throws IOException {
        if (depth > DEEPEST) {
            throw malformed();
        }
        return switch (parser.currentToken()) {
            case START_OBJECT -> readObject(parser, depth);
            case START_ARRAY -> {
                List<Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(readValue(parser, depth + 1));
                }
                yield items;
            }
            case VALUE_STRING -> parser.getText();
            case VALUE_NUMBER_INT -> parser.getLongValue();
            case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            default -> throw malformed();
        };
    }

    private static <T> T as(Class<T> type, String name, @Nullable Object value) {
        if (!type.isInstance(value)) {
            throw wrong(name);
        }
        return type.cast(value);
    }

    private static SatchelException wrong(String name) {
        return ProblemCode.INVALID_REQUEST.exception(
                "The member '%s' of the message is missing or wrong. See the protocol's description.", name);
    }

    private static SatchelException malformed() {
        return ProblemCode.INVALID_REQUEST.exception("The message is not one well-formed JSON object.");
    }
}
