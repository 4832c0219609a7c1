package dev.satchel.desktop.owner;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The end of a {@link Link} that has its command run by the owner. */
final class Guest {
    private final Link link;
    private final Streams streams;
    private volatile boolean begun;

    Guest(Link link, Streams streams) {
        this.link = link;
        this.streams = streams;
    }

    /** Returns the exit code, or nothing if the owner ended before the command did. */
    OptionalInt forward(Request request, CompletionStage<Stop> stop) throws IOException {
        try (link;
                Spool output = new Spool()) {
            if (trySend(Link.Kind.REQUEST, request.toBytes())) {
                stop.thenRun(() -> trySend(Link.Kind.CANCEL));
            }
            for (Link.Frame frame = next(); frame != null; frame = next()) {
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

    private Link.@Nullable Frame next() {
        try {
            return link.receive();
        } catch (IOException ownerEnded) {
            return null;
        }
    }

    private boolean trySend(Link.Kind kind, byte... body) {
        try {
            link.send(kind, body);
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
