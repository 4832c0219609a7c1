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

/** Asks a running server to do its upkeep, and relays its progress. */
record RemoteUpkeep(ServerCalls calls, Cancellation cancellation) implements ServerUpkeep {
    /** The server says nothing while it waits for a large commit. */
    private static final Duration SILENCE = Duration.ofMinutes(2);

    @Override
    public SweepReport sweep(boolean now, UpkeepListener listener) {
        try (HttpReply reply = open("POST", WireApi.SWEEP + "?now=" + now)) {
            return follow(reply, SweepReport.CODEC, listener);
        }
    }

    @Override
    public VerifyReport verify(boolean repair, UpkeepListener listener) {
        try (HttpReply reply = open("POST", WireApi.VERIFY + "?repair=" + repair)) {
            return follow(reply, VerifyReport.CODEC, listener);
        }
    }

    @Override
    public InputStream snapshot(UpkeepListener listener) {
        HttpReply reply = open("POST", WireApi.SNAPSHOT);
        try {
            follow(reply, ProgressLines.READY, listener);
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

    private static <T> T follow(HttpReply reply, JsonCodec<T> outcome, UpkeepListener listener) {
        try {
            return ProgressLines.follow(reply.body(), outcome, listener);
        } catch (IOException e) {
            throw ServerCalls.garbled(e);
        }
    }
}
