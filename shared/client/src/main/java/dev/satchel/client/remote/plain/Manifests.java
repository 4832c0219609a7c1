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

    /** @param changes the {@link DeliveryDigest} of the list that earned the receipt; null in the first release */
    private record FirstLine(Receipt receipt, @Nullable String changes) {
        static final Codec<FirstLine> CODEC = new Codec<>(
                (first, json) -> {
                    Manifest.HEAD.writer().accept(first.receipt(), json);
                    json.text("changes", first.changes());
                },
                json -> new FirstLine(Manifest.HEAD.reader().apply(json), json.optionalText("changes")));
    }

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

    /** @param changes null unless the lines are all that a list of changes has done */
    static Document document(Receipt receipt, @Nullable String changes, Collection<Line> lines) {
        return new Document(Iterables.concat(
                List.of(FirstLine.CODEC.encode(new FirstLine(receipt, changes))),
                Iterables.transform(lines, Line.CODEC::encode)));
    }

    List<Stored> oldestFirst() {
        return oldestFirst;
    }

    Optional<Stored> of(String transaction) {
        String ending = "-" + transaction + Manifest.SUFFIX;
        return oldestFirst.stream()
                .filter(file -> file.path().name().substring(12).equals(ending))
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
        return read(manifest, null).map(FirstLine::receipt);
    }

    /**
     * The receipt in a manifest, if this list of changes earned it.
     *
     * @param noted the receipt that this journal made once it had published the list. It is all that a manifest of the
     *     first release can be known by, and it stands in for one that is damaged.
     */
    Optional<Receipt> earned(Stored manifest, String changes, Optional<Receipt> noted) {
        Optional<FirstLine> first = read(manifest, null);
        return first.isEmpty()
                ? noted
                : first.filter(line -> changes.equals(line.changes()) || noted.equals(Optional.of(line.receipt())))
                        .map(FirstLine::receipt);
    }

    /** Gives its lines, up to any damage. */
    void forEachLine(Stored manifest, Consumer<Line> each) {
        read(manifest, each);
    }

    private Optional<FirstLine> read(Stored manifest, @Nullable Consumer<Line> each) {
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(store.read(manifest, 0), UTF_8))) {
            Optional<FirstLine> head = decode(manifest, FirstLine.CODEC, reader.readLine());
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
