package dev.satchel.desktop.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.satchel.protocol.Revision;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Streams the one JSON object of {@code --json}. It is whole even if the command fails in the middle of a list. */
final class JsonResult {
    private interface Step {
        void run() throws IOException;
    }

    private final JsonGenerator generator;

    JsonResult(PrintWriter out) {
        try {
            // All in ASCII, so no name can act on a terminal and no console's code page can garble it.
            generator = new JsonFactory()
                    .createGenerator(out)
                    .setHighestNonEscapedChar('~')
                    .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
            generator.writeStartObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void member(String name, @Nullable Object value) {
        run(() -> {
            endList();
            generator.writeFieldName(name);
            write(value);
        });
    }

    void beginList(String name) {
        run(() -> {
            endList();
            generator.writeArrayFieldStart(name);
        });
    }

    void item(Object value) {
        run(() -> write(value));
    }

    void end() {
        run(() -> {
            endList();
            generator.writeEndObject();
            generator.writeRaw(System.lineSeparator());
            generator.close();
        });
    }

    private void endList() throws IOException {
        if (generator.getOutputContext().inArray()) {
            generator.writeEndArray();
        }
    }

    private void write(@Nullable Object value) throws IOException {
        if (value == null) {
            generator.writeNull();
        } else if (value instanceof Number number) {
            generator.writeNumber(number.toString());
        } else if (value instanceof Revision revision) {
            generator.writeNumber(revision.number());
        } else if (value instanceof Boolean flag) {
            generator.writeBoolean(flag);
        } else if (value instanceof Enum<?> choice) {
            generator.writeString(TextLines.word(choice));
        } else if (value instanceof Map<?, ?> members) {
            generator.writeStartObject();
            for (Map.Entry<?, ?> member : members.entrySet()) {
                generator.writeFieldName(String.valueOf(member.getKey()));
                write(member.getValue());
            }
            generator.writeEndObject();
        } else if (value instanceof Collection<?> items) {
            generator.writeStartArray();
            for (Object item : items) {
                write(item);
            }
            generator.writeEndArray();
        } else {
            generator.writeString(value.toString());
        }
    }

    private void run(Step step) {
        try {
            if (!generator.isClosed()) {
                step.run();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
