package dev.satchel.testkit.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.ConflictException;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Assertions on what a server refuses. */
final class Refusals {
    private Refusals() {}

    static SatchelException assertRefused(ProblemCode code, Runnable request) {
        SatchelException refusal = org.junit.jupiter.api.Assertions.assertThrows(SatchelException.class, request::run);
        assertThat(refusal.code()).as(refusal.getMessage()).isEqualTo(code);
        return refusal;
    }

    /** Each conflict as its path and reason. */
    static List<String> conflictsOf(Runnable commit) {
        return ((ConflictException) assertRefused(ProblemCode.CONFLICT, commit))
                .conflicts().stream()
                        .map(conflict -> conflict.path() + " " + conflict.reason())
                        .toList();
    }

    static byte[] randomBytes(int count, long seed) {
        byte[] bytes = new byte[count];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }

    /** Runs so many tasks, each on a thread of its own. */
    static <T> List<T> atOnce(int count, IntFunction<T> task) {
        List<CompletableFuture<T>> running = IntStream.range(0, count)
                .mapToObj(i -> CompletableFuture.supplyAsync(() -> task.apply(i), work -> new Thread(work).start()))
                .toList();
        return running.stream().map(CompletableFuture::join).toList();
    }
}
