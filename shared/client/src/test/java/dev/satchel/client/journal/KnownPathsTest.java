package dev.satchel.client.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import dev.satchel.client.Home;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KnownPathsTest {
    private static final List<String> FOLDERS = List.of("", "a", "a ", "a.b", "a/b");
    private static final List<String> ENDINGS = List.of("", " ", "\t", "!", "é", "\uffff", "🎲");

    @Test
    void pagesHoldWhatAMapWould(@TempDir Path home) {
        Random random = new Random(20261221);
        NavigableMap<RemotePath, KnownPath> model = new TreeMap<>();
        try (Journal journal = Journal.open(new Home(home))) {
            KnownPaths paths = new KnownPaths(journal, 1);
            for (int round = 0; round < 30; round++) {
                List<KnownPath> news = new ArrayList<>();
                FOLDERS.stream()
                        .skip(1)
                        .forEach(folder -> news.add(new KnownPath(
                                Entry.folder(RemotePath.of(folder), Instant.EPOCH, Metadata.NONE), null, null)));
                Stream.generate(() -> someFile(random))
                        .limit(random.nextInt(600))
                        .forEach(news::add);
                paths.update(news);
                news.forEach(known -> model.put(known.entry().path(), known));

                List<RemotePath> gone = new ArrayList<>(
                        Stream.generate(() -> someFile(random).entry().path())
                                .limit(300)
                                .toList());
                if (round % 10 == 5) {
                    gone.add(RemotePath.of("a"));
                }
                assertThat(paths.atAll(gone)).isEqualTo(Maps.filterKeys(model, gone::contains));
                paths.removeAll(gone);
                model.keySet().removeIf(path -> gone.stream().anyMatch(top -> top.contains(path)));

                List<KnownPath> all = new ArrayList<>();
                paths.forEachBelow(RemotePath.ROOT, all::add);
                assertThat(all).isEqualTo(List.copyOf(model.values()));
            }
        }
    }

    private static KnownPath someFile(Random random) {
        RemotePath path = RemotePath.of(FOLDERS.get(random.nextInt(FOLDERS.size())))
                .child(random.nextInt(100) + ENDINGS.get(random.nextInt(ENDINGS.size())));
        Metadata padding = Metadata.of("note", "x".repeat(1 + random.nextInt(400)));
        return new KnownPath(Entry.file(path, 0, Sha256.of(new byte[0]), Instant.EPOCH, false, padding), null, null);
    }
}
