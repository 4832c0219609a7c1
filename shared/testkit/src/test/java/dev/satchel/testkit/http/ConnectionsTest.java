package dev.satchel.testkit.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.ListRequest;
import dev.satchel.protocol.wire.WireApi;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a server does for clients on a bad link. */
class ConnectionsTest extends HttpFixture {
    @Test
    void fiftyClientsAreEachToldToUseAFewConnections() {
        int alone = shareOf("client-0");
        IntStream.range(1, 50).forEach(client -> shareOf("client-" + client));

        assertThat(alone).isGreaterThanOrEqualTo(64);
        assertThat(shareOf("client-0")).isBetween(1, 256 / 50);
    }

    @Test
    void aLongListingIsCompressedOnlyForWhoeverAsks() throws IOException {
        byte[] question = ListRequest.CODEC.encode(new ListRequest(RemotePath.ROOT, true, null, null, 100));
        call("PUT", "/files/" + ("d".repeat(200) + "/").repeat(10) + "file").send("text");

        byte[] plain = call("POST", WireApi.LIST)
                .with("Content-Type", WireApi.JSON_TYPE)
                .send(question)
                .bytes();
        byte[] packed = call("POST", WireApi.LIST)
                .with("Content-Type", WireApi.JSON_TYPE)
                .with("Accept-Encoding", "gzip")
                .send(question)
                .bytes();

        assertThat(packed.length).isLessThan(plain.length / 4);
        assertThat(new GZIPInputStream(new ByteArrayInputStream(packed))).hasBinaryContent(plain);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?bytes=-1", "?bytes=many", "?bytes=8388609"})
    void theSpeedRouteGivesABoundedAmount(String query) {
        call("GET", WireApi.SPEED + query).send().isProblem(400, "from 0 to");
    }

    private int shareOf(String client) {
        return Integer.parseInt(call("GET", WireApi.SPEED + "?bytes=0")
                .with(WireApi.CLIENT_HEADER, client)
                .send()
                .header(WireApi.CONNECTIONS_HEADER));
    }
}
