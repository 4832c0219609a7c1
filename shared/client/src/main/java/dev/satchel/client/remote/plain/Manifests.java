package dev.satchel.client.remote.plain;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import dev.satchel.client.publish.Manifest;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.Codec;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The manifests in one store. Each is named by its place in the order and by its transaction, so that two writers never
 * need the same name, and none is ever changed.
 */
final class Manifests {
    private static final Logger LOG = LoggerFactory.getLogger(Manifests.class);
    private static final Pattern NAME = Pattern.compile("(\\d{12})-.+" + Pattern.quote(Manifest.SUFFIX));

    private final Store store;
    private final List<Stored> oldestFirst;

    Manifests(Store store) {
        this.store = store;
        this.oldestFirst = filesIn(store, Manifest.COMMITS);
    }

    /** The files that are named like manifests, in the order of their names. */
    static List<Stored> filesIn(Store store, RemotePath folder) {
        List<Stored> files = new ArrayList<>();
        store.list(Stored.folder(folder), found -> {
            if (!found.isFolder() && NAME.matcher(found.path().name()).matches()) {
                files.add(found.inAnyVersion());
            }
        });
        files.sort(Comparator.comparing(Stored::path));
        return files;
    }

    static Document document(Receipt receipt, Collection<Line> lines) {
        return new Document(Iterables.concat(
                List.of(Manifest.HEAD.encode(receipt)), Iterables.transform(lines, Line.CODEC::encode)));
    }

    List<Stored> oldestFirst() {
        return oldestFirst;
    }

    Optional<Stored> of(String transaction) {
        String ending = "-" + transaction + Manifest.SUFFIX;
        return oldestFirst.stream()
                .filter(file -> file.location().endsWith(ending))
                .findFirst();
    }

    RemotePath nextName(String transaction) {
        long last = oldestFirst.isEmpty()
                ? 0
                : Long.parseLong(
                        oldestFirst.get(oldestFirst.size() - 1).path().name().substring(0, 12));
        return Manifest.COMMITS.child(String.format(Locale.ROOT, "%012d-%s%s", last + 1, transaction, Manifest.SUFFIX));
    }

    /** Empty if it is damaged. */
    Optional<Receipt> head(Stored manifest) {
        return read(manifest, null);
    }

    /** Gives its lines, up to any damage. */
    void forEachLine(Stored manifest, Consumer<Line> each) {
        read(manifest, each);
    }

    private Optional<Receipt> read(Stored manifest, @Nullable Consumer<Line> each) {
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(store.read(manifest, 0), UTF_8))) {
            Optional<Receipt> head = decode(manifest, Manifest.HEAD, reader.readLine());
            while (each != null && head.isPresent()) {
                Optional<Line> line = decode(manifest, Line.CODEC, reader.readLine());
                if (line.isEmpty()) {
                    break;
                }
                each.accept(line.get());
            }
            return head;
        } catch (IOException e) {
            throw PlainRemote.brokenRead(e);
        }
    }

    /** Damage costs only knowledge: the files that it hides count as another program's. */
    private static <T> Optional<T> decode(Stored manifest, Codec<T> codec, @Nullable String text) {
        try {
            return Optional.ofNullable(text).map(json -> codec.decode(json.getBytes(UTF_8)));
        } catch (SatchelException e) {
            if (e.code() == ProblemCode.NEWER_FORMAT) {
                throw e;
            }
            LOG.warn("{} is damaged: {}", manifest.path(), e.getMessage());
            return Optional.empty();
        }
    }
}
