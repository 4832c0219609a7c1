package dev.satchel.desktop.owner;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.desktop.owner.OwnerConnection.Kind;
import java.io.IOException;
import java.io.PrintStream;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Has a command run by the process that owns the journal, and relays its output and exit code. */
final class ForwardingClient {
    private final OwnerConnection connection;
    private final StandardStreams streams;
    private volatile boolean begun;

    ForwardingClient(OwnerConnection connection, StandardStreams streams) {
        this.connection = connection;
        this.streams = streams;
    }

    /** Returns the exit code, or nothing if the owner ended before the command did. */
    OptionalInt forward(OwnerRequest request, CompletionStage<StopReason> stop) throws IOException {
        try (connection;
                OutputSpool output = new OutputSpool()) {
            if (trySend(Kind.REQUEST, request.toBytes())) {
                stop.thenRun(() -> trySend(Kind.CANCEL));
            }
            for (OwnerConnection.Frame frame = next(); frame != null; frame = next()) {
                switch (frame.kind()) {
                    case BEGUN -> begun = true;
                    case OUT -> output.write(frame.body());
                    case ERR -> tell(frame.body());
                    case EXIT -> {
                        output.deliverTo(streams.out());
                        return OptionalInt.of(Byte.toUnsignedInt(frame.body()[0]));
                    }
                    case REQUEST, CANCEL -> throw new IOException("The owner sent " + frame.kind());
                }
            }
            return OptionalInt.empty();
        }
    }

    boolean hasBegun() {
        return begun;
    }

    private OwnerConnection.@Nullable Frame next() {
        try {
            return connection.receive();
        } catch (IOException ownerEnded) {
            return null;
        }
    }

    private boolean trySend(Kind kind, byte... body) {
        try {
            connection.send(kind, body);
            return true;
        } catch (IOException ownerEnded) {
            return false;
        }
    }

    private void tell(byte[] text) {
        // As in the owner's own command, a closed standard error does not stop the work.
        new PrintStream(streams.err(), true, UTF_8).write(text, 0, text.length);
    }
}
