package dev.satchel.client.remote.satchel;

import dev.satchel.client.Cancellation;
import dev.satchel.client.http.Reply;
import dev.satchel.protocol.upkeep.Commentary;
import dev.satchel.protocol.upkeep.SweepReport;
import dev.satchel.protocol.upkeep.Upkeep;
import dev.satchel.protocol.upkeep.VerifyReport;
import dev.satchel.protocol.upkeep.Watcher;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Codec;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HexFormat;

/** Has a running server do its upkeep, and follows what it says meanwhile. */
final class RemoteUpkeep implements Upkeep {
    /** The server says nothing while it waits for a large commit. */
    private static final Duration SILENCE = Duration.ofMinutes(2);

    private final Calls calls;
    private final Cancellation cancellation;

    RemoteUpkeep(Calls calls, Cancellation cancellation) {
        this.calls = calls;
        this.cancellation = cancellation;
    }

    @Override
    public SweepReport sweep(boolean now, Watcher watcher) {
        try (Reply reply = open("POST", Api.SWEEP + "?now=" + now)) {
            return follow(reply, SweepReport.CODEC, watcher);
        }
    }

    @Override
    public VerifyReport verify(boolean repair, Watcher watcher) {
        try (Reply reply = open("POST", Api.VERIFY + "?repair=" + repair)) {
            return follow(reply, VerifyReport.CODEC, watcher);
        }
    }

    @Override
    public InputStream snapshot(Watcher watcher) {
        Reply reply = open("POST", Api.SNAPSHOT);
        try {
            follow(reply, Commentary.READY, watcher);
            return reply.body();
        } catch (RuntimeException e) {
            reply.close();
            throw e;
        }
    }

    @Override
    public InputStream pack(long id, Duration snapshotAge) {
        return open("GET", Api.PACKS + "/" + HexFormat.of().toHexDigits(id) + "?age=" + snapshotAge.toMillis())
                .body();
    }

    private Reply open(String method, String route) {
        return calls.open(calls.request(method, route).allowing(SILENCE), cancellation);
    }

    private static <T> T follow(Reply reply, Codec<T> outcome, Watcher watcher) {
        try {
            return Commentary.follow(reply.body(), outcome, watcher);
        } catch (IOException e) {
            throw Calls.garbled(e);
        }
    }
}
