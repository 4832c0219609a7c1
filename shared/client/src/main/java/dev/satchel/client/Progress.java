package dev.satchel.client;

import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * How far a delivery has come.
 *
 * @param bytes -1 while it is not known
 * @param bytesDone confirmed by the other end, or also on their way if that takes seconds; never more than a known {@code bytes}
 * @param bytesSpared the part of {@code bytesDone} that did not need sending
 */
public record Progress(
        TransactionId id,
        Phase phase,
        int files,
        int filesDone,
        long bytes,
        long bytesDone,
        long bytesSpared,
        long bytesPerSecond,
        List<InFlight> inFlight) {

    public enum Phase {
        PREPARING,
        TRANSFERRING,
        COMMITTING,
        /** Making the private copy. */
        COPYING
    }

    /** A file that is on its way; {@code bytes} is -1 if it is not known. */
    public record InFlight(RemotePath path, long bytes, long bytesDone) {}

    public Optional<Duration> timeLeft() {
        return bytes < 0 || bytesPerSecond <= 0
                ? Optional.empty()
                : Optional.of(Duration.ofSeconds((bytes - bytesDone) / bytesPerSecond));
    }
}
