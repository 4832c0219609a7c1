package dev.satchel.testkit.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.multipart.Part;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every route, on about the deepest path that the limits allow. */
class DeepPathTest extends HttpFixture {
    private static final int DEPTH = 2040;
    private static final String WAY = "n/".repeat(DEPTH);

    @Test
    void aPathOfTwoThousandFoldersIsWrittenReadMovedAndDeleted() {
        ProtocolClient client = admin();
        call("PUT", "/files/" + WAY + "x").send("first").is(201);
        Revision made = server.revision();
        call("PUT", "/files/" + WAY + "x").send("second").is(200);

        assertThat(client.differences(made, 5000)).hasSize(DEPTH + 1);
        assertThat(client.differences(made.next(), 5000))
                .extracting(Difference::path)
                .containsExactly(RemotePath.of(WAY + "x"));
        assertThat(client.list("n", null, 5000)).hasSize(DEPTH);
        assertThat(client.find("n", 5000)).hasSize(DEPTH);
        assertThat(client.log(RemotePath.of(WAY + "x"), 10)).hasSize(2);
        assertThat(call("GET", "/files/n/").send().is(200).parts(Part::fileName))
                .containsOnlyKeys(WAY.substring(2) + "x");
        assertThat(call("PROPFIND", "/files/n/").send().is(207).text())
                .contains(WAY + "x<")
                .endsWith("</D:multistatus>\n");

        assertThatThrownBy(client.begin().move("n", "n".repeat(17))::commit).hasMessageContaining("past the limit");
        client.begin().move("n", "longer").commit();
        assertThat(client.text("longer/" + WAY.substring(2) + "x")).isEqualTo("second");
        Revision emptied = client.begin().delete("longer", true).commit().revision();

        assertThat(client.differences(emptied, 5000)).hasSize(DEPTH + 1).allMatch(gone -> gone.after() == null);
        assertThat(client.find("n", 5000)).isEmpty();
        call("GET", "/healthz").send().is(200);
    }

    @Test
    void whatStandsBesideADeepWayIsListedAndComparedOnceAndInOrder() {
        WireTransaction comb = admin().begin();
        List<RemotePath> files = IntStream.range(0, 50)
                .mapToObj(depth -> "comb/" + "m/".repeat(depth))
                .flatMap(folder -> Stream.of(folder + "a", folder + "z"))
                .map(RemotePath::of)
                .sorted()
                .toList();
        files.forEach(path -> comb.create(path.toString(), "tooth"));
        Revision made = comb.commit().revision();

        for (int pageSize : new int[] {7, 5000}) {
            assertThat(admin().list("comb", null, pageSize))
                    .filteredOn(entry -> !entry.isFolder())
                    .extracting(Entry::path)
                    .isEqualTo(files);
            assertThat(admin().differences(made, pageSize))
                    .filteredOn(one -> !one.after().isFolder())
                    .extracting(Difference::path)
                    .isEqualTo(files);
        }
        admin().begin().delete("comb", true).commit();
    }
}
