package dev.satchel.client.remotes.form;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.platform.StreamSlices;
import dev.satchel.client.platform.ThrottledStreams;
import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.client.remotes.PutOnlyChanges;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.multipart.Dispositions;
import dev.satchel.protocol.multipart.MultipartWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A transaction as a form: its message, then its files under their whole paths. Labels that all files share come once,
 * before the files; any other label comes just before each file that has it.
 */
final class FormBody {
    private final String boundary = MultipartWriter.newBoundary();
    private final String field;
    private final UploadDelivery delivery;
    private final List<Change.Put<UploadContent>> files;
    private final Map<String, String> shared = new TreeMap<>();
    private final Map<RemotePath, Sha256> digests = new ConcurrentHashMap<>();

    private record Item(Map<String, String> headers, byte[] text, Change.@Nullable Put<UploadContent> file) {
        static Item field(String name, String value) {
            return new Item(Map.of("Content-Disposition", Dispositions.field(name)), value.getBytes(UTF_8), null);
        }

        long size() {
            return file == null ? text.length : file.content().size();
        }
    }

    FormBody(String field, UploadDelivery delivery) {
        this.field = field;
        this.delivery = delivery;
        this.files = PutOnlyChanges.of(delivery);
        if (!files.isEmpty()) {
            shared.putAll(PutOnlyChanges.metadata(files.get(0)).values());
        }
        files.forEach(file -> shared.entrySet()
                .retainAll(PutOnlyChanges.metadata(file).values().entrySet()));
    }

    String contentType() {
        return "multipart/form-data; boundary=" + boundary;
    }

    long length() {
        return MultipartWriter.emptyLength(boundary)
                + items().mapToLong(item -> MultipartWriter.partLength(boundary, item.headers()) + item.size())
                        .sum();
    }

    /** Runs {@code beforeEnd} when only the closing boundary is left. */
    void writeTo(OutputStream wire, Runnable beforeEnd) throws IOException {
        OutputStream out = ThrottledStreams.output(wire, delivery.meter());
        MultipartWriter writer = new MultipartWriter(out, boundary);
        byte[] buffer = new byte[64 << 10];
        for (Iterator<Item> items = items().iterator(); items.hasNext(); ) {
            Item item = items.next();
            writer.beginPart(item.headers());
            out.write(item.text());
            if (item.file() != null) {
                copy(item.file(), out, buffer);
            }
        }
        beforeEnd.run();
        writer.finish();
    }

    /** Gives an entry for each file, with its digest if this body has sent it. */
    void report(Consumer<Entry> results) {
        files.forEach(file -> results.accept(PutOnlyChanges.entry(file, digests.get(file.path()))));
    }

    private Stream<Item> items() {
        Stream<Item> message =
                Stream.of(delivery.message()).filter(text -> !text.isEmpty()).map(text -> Item.field("message", text));
        return Stream.concat(
                Stream.concat(
                        message, shared.entrySet().stream().map(pair -> Item.field(pair.getKey(), pair.getValue()))),
                files.stream().flatMap(this::itemsOf));
    }

    private Stream<Item> itemsOf(Change.Put<UploadContent> file) {
        Map<String, String> headers = new LinkedHashMap<>();
        headers.put(
                "Content-Disposition", Dispositions.formFile(field, file.path().toString()));
        headers.put("Content-Type", PutOnlyChanges.mediaType(file));
        return Stream.concat(
                PutOnlyChanges.metadata(file).values().entrySet().stream()
                        .filter(pair -> !shared.containsKey(pair.getKey()))
                        .map(pair -> Item.field(pair.getKey(), pair.getValue())),
                Stream.of(new Item(headers, new byte[0], file)));
    }

    private void copy(Change.Put<UploadContent> file, OutputStream out, byte[] buffer) throws IOException {
        TransferMeter.FileMeter meter =
                delivery.meter().begin(file.path(), file.content().size());
        MessageDigest digest = Sha256.newDigest();
        try (InputStream in = file.content().open()) {
            StreamSlices.forEach(in, buffer, delivery.cancellation(), (bytes, offset, count) -> {
                out.write(bytes, offset, count);
                digest.update(bytes, offset, count);
                meter.moved(count);
            });
        }
        digests.put(file.path(), Sha256.finish(digest));
        meter.finish();
    }
}
