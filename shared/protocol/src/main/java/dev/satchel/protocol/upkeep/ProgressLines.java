package dev.satchel.protocol.upkeep;

import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.JsonObject;
import dev.satchel.protocol.wire.JsonWriter;
import dev.satchel.protocol.wire.ProblemDocument;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The reply to a long operation: lines of JSON that report progress, so that the connection does not time out. The last
 * line is the outcome.
 */
public final class ProgressLines implements UpkeepListener {
    public static final String TYPE = "application/x-ndjson";

    /** The outcome of an operation whose output, such as a snapshot, follows the lines. */
    public static final JsonCodec<Boolean> READY =
            new JsonCodec<>((ready, json) -> json.flag("ready", ready), json -> json.flag("ready"));

    private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int LONGEST_LINE = 64 << 10;

    private final OutputStream out;
    private long lastLine = System.nanoTime();

    /** Its methods throw {@link UncheckedIOException} once the reader has gone. */
    public ProgressLines(OutputStream out) {
        this.out = out;
    }

    @Override
    public void progress(String counted, long count) {
        if (System.nanoTime() - lastLine > PAUSE_NANOS) {
            write(json -> json.text("progress", counted).number("count", count));
        }
    }

    @Override
    public void fault(String sentence) {
        write(json -> json.text("fault", sentence));
    }

    public <T> void succeed(T result, JsonCodec<T> codec) {
        write(json -> json.object("result", result, codec));
    }

    public void fail(ProblemDocument problem) {
        write(json -> json.object("problem", problem, ProblemDocument.CODEC));
    }

    /** Passes the lines on to the listener and returns the outcome. It reads no byte past that. */
    public static <T> T follow(InputStream in, JsonCodec<T> codec, UpkeepListener listener) throws IOException {
        while (true) {
            JsonObject line = JsonObject.parse(readLine(in));
            if (line.has("result")) {
                return line.object("result", codec);
            } else if (line.has("problem")) {
                throw line.object("problem", ProblemDocument.CODEC).toException();
            } else if (line.has("fault")) {
                listener.fault(line.text("fault"));
            } else if (line.has("progress")) {
                listener.progress(line.text("progress"), line.number("count"));
            }
        }
    }

    private void write(Consumer<JsonWriter> members) {
        try {
            out.write(JsonWriter.toBytes(members));
            out.write('\n');
            out.flush();
            lastLine = System.nanoTime();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] readLine(InputStream in) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0 || line.size() == LONGEST_LINE) {
                throw new EOFException("The reply has no outcome");
            }
            line.write(next);
        }
        return line.toByteArray();
    }
}
