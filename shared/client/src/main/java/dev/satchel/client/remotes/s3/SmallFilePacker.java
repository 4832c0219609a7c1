package dev.satchel.client.remotes.s3;

import com.google.common.collect.Streams;
import dev.satchel.client.platform.http.HttpSettings;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.client.remotes.plain.FileToStage;
import dev.satchel.client.remotes.plain.MeteredUpload;
import dev.satchel.client.remotes.plain.SessionWorkers;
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
record SmallFilePacker(BucketRequests bucket, StagedObjects objects, TransferNotes notes, SessionWorkers workers) {
    private static final String NOTES = "crate/";
    private static final int FEWEST_FILES = 100;
    private static final int TINY_BYTES = 16 << 10;
    private static final int CRATE_BYTES = 2 << 20;
    private static final int CRATE_FILES = 1000;

    /** Those that have arrived. */
    static List<PackedObject> noted(TransferNotes notes) {
        List<PackedObject> crates = new ArrayList<>();
        notes.forEach(NOTES, (key, note) -> crates.add(PackedObject.CODEC.decode(note)));
        return crates;
    }

    /** Forgets the crates that the store has lost, and returns the names of the files in the others. */
    Set<String> audit(Map<String, Long> sizesByKey) {
        Set<String> held = new HashSet<>();
        for (PackedObject crate : noted(notes)) {
            if (sizesByKey.getOrDefault(objects.keyOf(crate.name()), -1L) == crate.size()) {
                crate.items().forEach(item -> held.add(item.name()));
            } else {
                notes.removeAll(NOTES + crate.name());
            }
        }
        return held;
    }

    /** The first crate tries the link, and is the only one if that is slow. */
    void send(List<FileToStage> due, MeteredUpload metered, BiConsumer<FileToStage, Sha256> arrived) {
        List<FileToStage> tiny =
                due.stream().filter(file -> file.content().size() <= TINY_BYTES).toList();
        if (tiny.size() < FEWEST_FILES) {
            return;
        }
        List<List<FileToStage>> loads = loadsOf(tiny);
        if (sendOne(loads.get(0), metered, arrived) >= bucket.settings().get(S3Settings.CRATES_ABOVE)) {
            workers.<List<FileToStage>>forEach(
                    loads.subList(1, loads.size()),
                    bucket.settings().get(HttpSettings.STREAMS),
                    load -> sendOne(load, metered, arrived));
        }
    }

    /** Returns the bytes a second that it went at. */
    private double sendOne(List<FileToStage> files, MeteredUpload metered, BiConsumer<FileToStage, Sha256> arrived) {
        PackedObject crate = PackedObject.of(files);
        ByteBuffer bytes = ByteBuffer.allocate((int) crate.size());
        List<Sha256> digests = new ArrayList<>();
        for (FileToStage file : files) {
            byte[] content =
                    BufferedContent.read(file.content().open(), file.content().size());
            digests.add(Sha256.of(content));
            bytes.put(content);
        }
        String md5 = PayloadSigning.md5(bytes.array());
        long began = System.nanoTime();
        bucket.counting(metered)
                .put(
                        objects.keyOf(crate.name()),
                        ObjectHeaders.ofType(ObjectHeaders.BYTES),
                        md5,
                        BufferedContent.body(bytes.array()));
        double seconds = (System.nanoTime() - began) / 1e9;
        notes.put(NOTES + crate.name(), PackedObject.CODEC.encode(crate));
        Streams.forEachPair(files.stream(), digests.stream(), arrived);
        return crate.size() / seconds;
    }

    private static List<List<FileToStage>> loadsOf(List<FileToStage> files) {
        List<List<FileToStage>> loads = new ArrayList<>();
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
