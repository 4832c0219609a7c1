package dev.satchel.client.remotes.satchel;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.http.HttpReply;
import dev.satchel.protocol.upkeep.ProgressLines;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.upkeep.SweepReport;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.upkeep.VerifyReport;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.WireApi;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HexFormat;

/** Has a running server do its upkeep, and follows what it says meanwhile. */
record RemoteUpkeep(ServerCalls calls, Cancellation cancellation) implements ServerUpkeep {
    /** The server says nothing while it waits for a large commit. */
    private static final Duration SILENCE = Duration.ofMinutes(2);

    @Override
    public SweepReport sweep(boolean now, UpkeepListener watcher) {
        try (HttpReply reply = open("POST", WireApi.SWEEP + "?now=" + now)) {
            return follow(reply, SweepReport.CODEC, watcher);
        }
    }

    @Override
    public VerifyReport verify(boolean repair, UpkeepListener watcher) {
        try (HttpReply reply = open("POST", WireApi.VERIFY + "?repair=" + repair)) {
            return follow(reply, VerifyReport.CODEC, watcher);
        }
    }

    @Override
    public InputStream snapshot(UpkeepListener watcher) {
        HttpReply reply = open("POST", WireApi.SNAPSHOT);
        try {
            follow(reply, ProgressLines.READY, watcher);
            return reply.body();
        } catch (RuntimeException e) {
            reply.close();
            throw e;
        }
    }

    @Override
    public InputStream pack(long id, Duration snapshotAge) {
        return open("GET", WireApi.PACKS + "/" + HexFormat.of().toHexDigits(id) + "?age=" + snapshotAge.toMillis())
                .body();
    }

    private HttpReply open(String method, String route) {
        return calls.open(calls.request(method, route).allowing(SILENCE), cancellation);
    }

    private static <T> T follow(HttpReply reply, JsonCodec<T> outcome, UpkeepListener watcher) {
        try {
            return ProgressLines.follow(reply.body(), outcome, watcher);
        } catch (IOException e) {
            throw ServerCalls.garbled(e);
        }
    }
}
