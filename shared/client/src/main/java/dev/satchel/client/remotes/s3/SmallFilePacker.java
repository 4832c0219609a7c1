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
    private static final int OBJECT_BYTES = 2 << 20;
    private static final int OBJECT_FILES = 1000;

    /** The packed objects that have been uploaded. */
    static List<PackedObject> noted(TransferNotes notes) {
        List<PackedObject> packedObjects = new ArrayList<>();
        notes.forEach(NOTES, (key, note) -> packedObjects.add(PackedObject.CODEC.decode(note)));
        return packedObjects;
    }

    /** Forgets the packed objects that the store has lost, and returns the names of the files in the others. */
    Set<String> audit(Map<String, Long> sizesByKey) {
        Set<String> held = new HashSet<>();
        for (PackedObject packed : noted(notes)) {
            if (sizesByKey.getOrDefault(objects.keyOf(packed.name()), -1L) == packed.size()) {
                packed.items().forEach(item -> held.add(item.name()));
            } else {
                notes.removeAll(NOTES + packed.name());
            }
        }
        return held;
    }

    /** The first packed object measures the link. If that is slow, the other files are left to be sent one by one. */
    void send(List<FileToStage> due, MeteredUpload metered, BiConsumer<FileToStage, Sha256> arrived) {
        List<FileToStage> tiny =
                due.stream().filter(file -> file.content().size() <= TINY_BYTES).toList();
        if (tiny.size() < FEWEST_FILES) {
            return;
        }
        List<List<FileToStage>> groups = groupsOf(tiny);
        if (sendOne(groups.get(0), metered, arrived) >= bucket.settings().get(S3Settings.CRATES_ABOVE)) {
            workers.<List<FileToStage>>forEach(
                    groups.subList(1, groups.size()),
                    HttpSettings.fewStreams(bucket.settings()),
                    group -> sendOne(group, metered, arrived));
        }
    }

    /** Returns the speed of the upload, in bytes a second. */
    private double sendOne(List<FileToStage> files, MeteredUpload metered, BiConsumer<FileToStage, Sha256> arrived) {
        PackedObject packed = PackedObject.of(files);
        ByteBuffer bytes = ByteBuffer.allocate((int) packed.size());
        List<Sha256> digests = new ArrayList<>();
        for (FileToStage file : files) {
            byte[] content =
                    BufferedContent.read(file.content().open(), file.content().size());
            digests.add(Sha256.of(content));
            bytes.put(content);
        }
        String md5 = PayloadSigning.md5(bytes.array());
        long began = System.nanoTime();
        bucket.counting(
                        metered,
                        files.stream().mapToLong(file -> file.content().size()).sum())
                .put(objects.keyOf(packed.name()), ObjectHeaders.PLAIN, md5, BufferedContent.body(bytes.array()));
        double seconds = (System.nanoTime() - began) / 1e9;
        notes.put(NOTES + packed.name(), PackedObject.CODEC.encode(packed));
        Streams.forEachPair(files.stream(), digests.stream(), arrived);
        return packed.size() / seconds;
    }

    private static List<List<FileToStage>> groupsOf(List<FileToStage> files) {
        List<List<FileToStage>> groups = new ArrayList<>();
        int first = 0;
        long bytes = 0;
        for (int next = 0; next < files.size(); next++) {
            bytes += files.get(next).content().size();
            if (bytes >= OBJECT_BYTES || next + 1 - first == OBJECT_FILES || next + 1 == files.size()) {
                groups.add(files.subList(first, next + 1));
                first = next + 1;
                bytes = 0;
            }
        }
        return groups;
    }
}
