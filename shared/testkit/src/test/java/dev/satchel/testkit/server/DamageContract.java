package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.Refusals.assertRefused;
import static dev.satchel.testkit.server.Refusals.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.wire.DigestBodies;
import dev.satchel.protocol.wire.ListRequest;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.store.PackStore;
import dev.satchel.testkit.protocol.WireTransaction;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Good bytes are never dropped in favour of bad ones, and a false digest hides nothing. */
abstract class DamageContract extends UpkeepFixture {
    private static final int IN_FIRST_CHUNK = 100;

    @ParameterizedTest
    @ValueSource(strings = {"get", "fetch", "verify"})
    void damageOnceMetCountsAsMissingAndAnUploadMendsIt(String meeting) {
        byte[] content = randomBytes(1000, 20);
        admin.begin().create("thesis", content).commit();
        flipByte(packs().get(0), IN_FIRST_CHUNK);

        switch (meeting) {
            case "get" -> assertRefused(ProblemCode.INTERNAL, () -> admin.read("thesis", null));
            case "fetch" -> assertRefused(ProblemCode.INTERNAL, () -> fetch(content));
            default ->
                assertThat(upkeep.verify(false, UpkeepListener.NONE).faults()).isEqualTo(2);
        }

        WireTransaction again = admin.begin().create("other", content);
        assertRefused(ProblemCode.CHUNKS_MISSING, again::commitAsStaged);
        assertThat(again.missing()).containsExactly(Sha256.of(content));
        again.commit();
        assertThat(admin.read("thesis", null)).isEqualTo(content);
        assertSound();
    }

    @ParameterizedTest
    @ValueSource(strings = {"put", "multipart", "tus"})
    void aPlainUploadMendsEvenDamageThatNobodyHasMet(String route) throws Exception {
        String text = "the only thesis, sent by " + route + ".".repeat(200);
        admin.begin().create("thesis", text).commit();
        flipByte(packs().get(0), IN_FIRST_CHUNK);

        HttpRequest.Builder request = switch (route) {
            case "put" -> request("/files/again").PUT(HttpRequest.BodyPublishers.ofString(text));
            case "multipart" ->
                request("/files/")
                        .header("Content-Type", "multipart/form-data; boundary=B")
                        .POST(HttpRequest.BodyPublishers.ofString(
                                "--B\r\nContent-Disposition: form-data; name=\"file\"; filename=\"again\"\r\n\r\n"
                                        + text + "\r\n--B--\r\n"));
            default ->
                request("/tus")
                        .header("Tus-Resumable", "1.0.0")
                        .header("Upload-Length", String.valueOf(text.length()))
                        .header("Upload-Metadata", "filename YWdhaW4=")
                        .header("Content-Type", "application/offset+octet-stream")
                        .POST(HttpRequest.BodyPublishers.ofString(text));
        };
        HttpResponse<String> reply =
                HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());

        assertThat(reply.statusCode()).as(reply.body()).isBetween(200, 201);
        assertThat(admin.text("again")).isEqualTo(admin.text("thesis")).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"get", "fetch"})
    void aReadTriesEveryCopy(String route) {
        byte[] content = randomBytes(1000, 21);
        flipByte(storeTwice(content), IN_FIRST_CHUNK);

        assertThat(route.equals("get") ? admin.read("one", null) : fetch(content))
                .endsWith(content);
    }

    @Test
    void aSweepKeepsTheSoundOneOfTwoCopiesThoughNobodyHasReadThem() {
        byte[] content = randomBytes(1000, 22);
        flipByte(storeTwice(content), IN_FIRST_CHUNK);

        upkeep.sweep(false, UpkeepListener.NONE);
        assertThat(admin.read("one", null)).isEqualTo(content);
        upkeep.sweep(true, UpkeepListener.NONE);

        assertThat(admin.read("one", null)).isEqualTo(content);
        assertThat(packs()).hasSize(1);
        assertSound();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sweep", "verify"})
    void aRetiredPackGivesBackWhatHasRottedInItsHeir(String next) {
        byte[] content = randomBytes(1000, 23);
        admin.begin().create("a", content).commit();
        admin.begin().create("b", randomBytes(1000, 24)).commit();
        List<PackStore.Item> old = packs();
        upkeep.sweep(false, UpkeepListener.NONE);
        flipByte(
                packs().stream().filter(pack -> !old.contains(pack)).findFirst().orElseThrow(), IN_FIRST_CHUNK);

        if (next.equals("sweep")) {
            upkeep.sweep(true, UpkeepListener.NONE);
        } else {
            upkeep.verify(false, UpkeepListener.NONE);
        }

        assertThat(admin.read("a", null)).isEqualTo(content);
        assertThat(admin.read("b", null)).isEqualTo(randomBytes(1000, 24));
    }

    @Test
    void aPackThatIsPutBackAfterARepairAndASweepMendsItsFiles() {
        byte[] content = randomBytes(900_000, 25);
        admin.begin().create("large", content).commit();
        PackStore.Item pack = packs().get(0);
        byte[] backup = bytesOf(pack);
        store.delete(pack.id());
        upkeep.verify(true, UpkeepListener.NONE);
        upkeep.sweep(true, UpkeepListener.NONE);

        write(pack.id(), backup);
        upkeep.sweep(true, UpkeepListener.NONE);

        assertThat(admin.read("large", null)).isEqualTo(content);
        assertSound();
    }

    @Test
    void aSweepKeepsTheChunksBelowALostIndexAndACommitAsksForOnlyThat() {
        byte[] content = randomBytes(900_000, 26);
        WireTransaction first = admin.begin();
        Sha256 index = first.file(content).content().root().digest();
        first.create("large", content).sendChunks(List.of(index));
        PackStore.Item indexPack = packs().get(0);
        first.commit();
        flipByte(indexPack, IN_FIRST_CHUNK);
        WireTransaction again = admin.begin().create("again", content);
        assertRefused(ProblemCode.CHUNKS_MISSING, again::commit);
        again.abort();
        upkeep.verify(true, UpkeepListener.NONE);
        Notes notes = new Notes();

        upkeep.sweep(true, notes);

        assertThat(notes.faults).singleElement().asString().contains("drops none");
        WireTransaction mending = admin.begin().create("again", content);
        assertThat(mending.missing()).containsExactly(index);
        mending.commit();
        assertThat(admin.read("large", null)).isEqualTo(content);
    }

    @Test
    void aListingMarksOnlyTheDamagedFilesAndNothingBuildsOnThem() {
        byte[] large = randomBytes(900_000, 27);
        Revision first = admin.begin().create("large", large).commit().revision();
        flipByte(packs().get(0), IN_FIRST_CHUNK);
        admin.begin()
                .create("sound", randomBytes(900_000, 28))
                .create("small", "sound")
                .commit();
        upkeep.verify(false, UpkeepListener.NONE);

        assertThat(suspects()).containsExactly("large");
        for (WireTransaction building : List.of(
                admin.begin().append("large", new byte[1]),
                admin.begin()
                        .add(new Change.Restore<>(
                                RemotePath.of("small"),
                                admin.version("small"),
                                RemotePath.of("large"),
                                first,
                                Metadata.NONE)))) {
            assertThat(assertRefused(ProblemCode.NOT_FOUND, building::commit)).hasMessageContaining("is damaged");
            building.abort();
        }
        admin.begin().create("copy", large).commit();
        assertThat(suspects()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 900_000, 1_000_000})
    void refusesOtherContentUnderTheDigestOfAKnownFile(int size) {
        byte[] good = randomBytes(size, 29);
        admin.begin().create("known", good).commit();
        byte[] sameVersion = Sha256.of(good).toBytes().clone();
        sameVersion[31] ^= 1;

        for (Sha256 claimed : List.of(Sha256.of(good), Sha256.fromBytes(sameVersion))) {
            for (String path : List.of("known", "elsewhere")) {
                WireTransaction liar = putUnder(claimed, path, randomBytes(900_000, 30));
                assertRefused(ProblemCode.CORRUPT_CONTENT, liar::commit);
                liar.abort();
            }
        }
        assertThat(admin.read("known", null)).isEqualTo(good);
    }

    @ParameterizedTest
    @ValueSource(ints = {900_000, 1_000_000})
    void marksAFalseDigestThatCameFirstOnceTheTrueFileArrives(int size) {
        byte[] good = randomBytes(size, 31);
        putUnder(Sha256.of(good), "lie", randomBytes(900_000, 32)).commit();

        admin.begin().create("truth", good).commit();

        assertThat(suspects()).containsExactly("lie");
    }

    private WireTransaction putUnder(Sha256 claimed, String path, byte[] content) {
        WireTransaction liar = admin.begin();
        StoredContent lie = new StoredContent(liar.file(content).content().root(), claimed);
        return liar.add(new Change.Put<>(
                RemotePath.of(path), admin.version(path), new StoredFile(lie, Instant.EPOCH, false), Metadata.NONE));
    }

    /** Returns the pack that readers are given. */
    private PackStore.Item storeTwice(byte[] content) {
        for (String path : List.of("one", "two")) {
            WireTransaction transaction = admin.begin().create(path, content);
            transaction.sendChunks(transaction.chunks().keySet()).commitAsStaged();
        }
        return packs().stream()
                .min(Comparator.comparingLong(PackStore.Item::id))
                .orElseThrow();
    }

    private List<String> suspects() {
        byte[] request = ListRequest.CODEC.encode(new ListRequest(RemotePath.ROOT, true, null, null, 99));
        return StoredEntry.PAGE.decode(admin.call("POST", WireApi.LIST, request)).items().stream()
                .filter(StoredEntry::suspect)
                .map(item -> item.entry().path().toString())
                .toList();
    }

    private byte[] fetch(byte[] chunk) {
        return admin.call("POST", WireApi.FETCH, DigestBodies.encode(List.of(Sha256.of(chunk))));
    }

    private HttpRequest.Builder request(String route) {
        return HttpRequest.newBuilder(URI.create(server.uri() + route)).header("Authorization", "Bearer secret");
    }
}
