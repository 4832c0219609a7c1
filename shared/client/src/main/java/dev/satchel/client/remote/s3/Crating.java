package dev.satchel.client.remote.s3;

import com.google.common.collect.Streams;
import dev.satchel.client.http.HttpSettings;
import dev.satchel.client.remote.Notes;
import dev.satchel.client.remote.plain.Flow;
import dev.satchel.client.remote.plain.Outgoing;
import dev.satchel.client.remote.plain.Workers;
import dev.satchel.protocol.Sha256;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Stages tiny files many to a request. Each must then be sent again to be published, but on a quick link that costs less
 * than staging, copying and deleting an object for each.
 */
record Crating(Bucket bucket, StagedObjects objects, Notes notes, Workers workers) {
    private static final String NOTES = "crate/";
    private static final int FEWEST_FILES = 100;
    private static final int TINY_BYTES = 16 << 10;
    private static final int CRATE_BYTES = 2 << 20;
    private static final int CRATE_FILES = 1000;

    /** Those that have arrived. */
    static List<Crate> noted(Notes notes) {
        List<Crate> crates = new ArrayList<>();
        notes.forEach(NOTES, (key, note) -> crates.add(Crate.CODEC.decode(note)));
        return crates;
    }

    /** Forgets the crates that the store has lost, and returns the names of the files in the others. */
    Set<String> audit(Map<String, Long> sizesByKey) {
        Set<String> held = new HashSet<>();
        for (Crate crate : noted(notes)) {
            if (sizesByKey.getOrDefault(objects.keyOf(crate.name()), -1L) == crate.size()) {
                crate.items().forEach(item -> held.add(item.name()));
            } else {
                notes.removeAll(NOTES + crate.name());
            }
        }
        return held;
    }

    /** The first crate tries the link, and is the only one if that is slow. */
    void send(List<Outgoing> due, Flow flow, BiConsumer<Outgoing, Sha256> arrived) {
        List<Outgoing> tiny =
                due.stream().filter(file -> file.content().size() <= TINY_BYTES).toList();
        if (tiny.size() < FEWEST_FILES) {
            return;
        }
        List<List<Outgoing>> loads = loadsOf(tiny);
        if (sendOne(loads.get(0), flow, arrived) >= bucket.settings().get(S3Settings.CRATES_ABOVE)) {
            workers.<List<Outgoing>>forEach(
                    loads.subList(1, loads.size()),
                    bucket.settings().get(HttpSettings.STREAMS),
                    load -> sendOne(load, flow, arrived));
        }
    }

    /** Returns the bytes a second that it went at. */
    private double sendOne(List<Outgoing> files, Flow flow, BiConsumer<Outgoing, Sha256> arrived) {
        Crate crate = Crate.of(files);
        ByteBuffer bytes = ByteBuffer.allocate((int) crate.size());
        List<Sha256> digests = new ArrayList<>();
        for (Outgoing file : files) {
            byte[] content = Tiny.read(file.content().open(), file.content().size());
            digests.add(Sha256.of(content));
            bytes.put(content);
        }
        String md5 = Signing.md5(bytes.array());
        long began = System.nanoTime();
        bucket.counting(flow)
                .put(
                        objects.keyOf(crate.name()),
                        ObjectHeaders.ofType(ObjectHeaders.BYTES),
                        md5,
                        Tiny.body(bytes.array()));
        double seconds = (System.nanoTime() - began) / 1e9;
        notes.put(NOTES + crate.name(), Crate.CODEC.encode(crate));
        Streams.forEachPair(files.stream(), digests.stream(), arrived);
        return crate.size() / seconds;
    }

    private static List<List<Outgoing>> loadsOf(List<Outgoing> files) {
        List<List<Outgoing>> loads = new ArrayList<>();
        int first = 0;
        long bytes = 0;
        for (int next = 0; next < files.size(); next++) {
            bytes += files.get(next).content().size();
            if (bytes >= CRATE_BYTES || next + 1 - first == CRATE_FILES || next + 1 == files.size()) {
                loads.add(files.subList(first, next + 1));
                first = next + 1;
                bytes = 0;
            }
        }
        return loads;
    }
}
