package dev.satchel.testkit.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.link.SeenRequest;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** When a process is struck, as told by the traffic on its link. */
enum Moment {
    MID_UPLOAD("in mid-upload"),
    MID_COMMIT("in mid-commit"),
    AFTER_COMMIT("between a commit and its reply"),
    MID_DOWNLOAD("in mid-download"),
    ANY("at any moment");

    static final Predicate<SeenRequest> COMMIT = request -> request.pathEndsWith("/commit");
    static final Predicate<SeenRequest> FETCH = request -> request.pathEndsWith("/fetch");

    final String words;

    Moment(String words) {
        this.words = words;
    }

    static Predicate<SeenRequest> contentOver(long bytes) {
        return request -> request.pathEndsWith("/chunks") && (request.isChunked() || request.length() > bytes);
    }

    void arm(FaultyLink link, SplittableRandom random, Runnable blow) {
        int bytes = random.nextInt(1000, 200_000);
        int millis = random.nextInt(this == ANY ? 600 : 25);
        Runnable soon =
                () -> CompletableFuture.delayedExecutor(millis, MILLISECONDS).execute(blow);
        switch (this) {
            case MID_UPLOAD ->
                link.once(contentOver(bytes), new Fault.Before(() -> link.up().after(bytes, blow)));
            case MID_COMMIT -> link.once(COMMIT, new Fault.Before(soon));
            case AFTER_COMMIT -> link.once(COMMIT, new Fault.After(blow));
            case MID_DOWNLOAD -> link.down().after(bytes, blow);
            case ANY -> link.once(request -> true, new Fault.Before(soon));
        }
    }
}
