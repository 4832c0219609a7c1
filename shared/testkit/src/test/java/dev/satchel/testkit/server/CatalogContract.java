package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.Refusals.atOnce;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.server.access.TokenUser;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.NodeKey;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.upload.UploadLifecycle;
import dev.satchel.storage.settings.Settings;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What every catalog does. Each test keeps to names of its own. */
interface CatalogContract {
    Catalog catalog();

    @Test
    default void rollsBackAllOfWorkThatThrows() {
        Sha256 digest = Sha256.of("rolled back".getBytes(UTF_8));

        assertThatThrownBy(() -> catalog().update(tables -> {
                    tables.tokens().add(new TokenInfo("rolled back", TokenRole.WRITE, Instant.EPOCH, null), digest);
                    tables.packs().add(packOf(1, digest));
                    throw new IllegalStateException("at the end");
                }))
                .hasMessage("at the end");

        assertThat(catalog().<Optional<TokenInfo>>read(tables -> tables.tokens().find(digest)))
                .isEmpty();
        assertThat(locate(digest)).isNull();
    }

    @Test
    default void losesNoUpdateAndBeginsAnUploadOnceWhenWritersRace() {
        UploadLifecycle uploads = new UploadLifecycle(catalog(), Clock.systemUTC(), Settings.DEFAULTS);
        TokenUser user = new TokenUser("racer", TokenRole.WRITE);

        atOnce(12, i -> catalog().write(tables -> uploads.lockOpen(tables, user, "raced", 10)));

        assertThat(uploads.outcome(user, "raced").bytes()).isEqualTo(120);
    }

    @Test
    default void givesBackEveryFieldOfANodeAndSortsNamesAsJavaDoes() {
        List<String> names = Stream.of("a", "a ", "a  ", "a\t", "B", "é", "🎲", "ｚ", "'; --", "x".repeat(255))
                .sorted()
                .toList();
        Revision born = new Revision(5);
        StoredContent content =
                new StoredContent(new ChunkRef(Sha256.of(new byte[1]), 5L << 40, 3), Sha256.of(new byte[2]));
        List<NodeRow> nodes = names.stream()
                .map(name -> NodeRow.file(
                        new NodeKey(-7, name),
                        born,
                        new StoredFile(content, Instant.ofEpochMilli(-1), true),
                        Metadata.of(name, "v".repeat(60_000))))
                .toList();

        catalog().update(tables -> tables.nodes().add(nodes));

        catalog().read(tables -> {
            assertThat(tables.nodes().children(-7, born, "")).containsExactlyElementsOf(nodes);
            assertThat(tables.nodes().children(-7, born.previous(), "")).isEmpty();
            return nodes;
        });
    }

    @Test
    default void findsTheCopyOfAChunkInThePackWithTheLowestId() {
        Sha256 digest = Sha256.of("twice".getBytes(UTF_8));

        catalog()
                .update(tables ->
                        LongStream.of(21, -20, 22).forEach(id -> tables.packs().add(packOf(id, digest))));

        assertThat(locate(digest).pack()).isEqualTo(-20);
    }

    @Test
    default void givesTheTurnToSweepToOneOfSeveralAndTakesItFromTheOneBefore() {
        Instant now = Instant.ofEpochSecond(1000);

        List<OptionalLong> turns =
                atOnce(6, i -> catalog().write(tables -> tables.upkeep().takeTurn(now, now.minusSeconds(1))));

        assertThat(turns).filteredOn(OptionalLong::isPresent).hasSize(1);
        long first = turns.stream().flatMapToLong(OptionalLong::stream).sum();
        assertThat(catalog().<Boolean>write(tables -> tables.upkeep().holdTurn(first, now)))
                .isTrue();
        catalog().write(tables -> tables.upkeep().takeTurn(now, now));
        assertThat(catalog().<Boolean>write(tables -> tables.upkeep().holdTurn(first, now)))
                .isFalse();
    }

    private ChunkLocation locate(Sha256 digest) {
        return catalog().read(tables -> tables.packs().locate(List.of(digest))).get(digest);
    }

    private static PackRow packOf(long id, Sha256 digest) {
        return new PackRow(id, List.of(new ChunkLocation(digest, id, 15, 1)));
    }
}
