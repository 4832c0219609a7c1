package dev.satchel.client.remotes.plain;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import dev.satchel.client.platform.disk.CommitManifest;
import dev.satchel.client.remotes.DeliveryDigest;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.JsonCodec;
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
final class ManifestFiles {
    private static final Logger LOG = LoggerFactory.getLogger(ManifestFiles.class);
    private static final Pattern NAME = Pattern.compile("(\\d{12})-.+" + Pattern.quote(CommitManifest.SUFFIX));

    /** @param changes the {@link DeliveryDigest} of the list that earned the receipt; null in the first release */
    private record FirstLine(Receipt receipt, @Nullable String changes) {
        static final JsonCodec<FirstLine> CODEC = new JsonCodec<>(
                (first, json) -> {
                    CommitManifest.HEAD.writer().accept(first.receipt(), json);
                    json.text("changes", first.changes());
                },
                json -> new FirstLine(CommitManifest.HEAD.reader().apply(json), json.optionalText("changes")));
    }

    private final SiteReader store;
    private final List<SiteEntry> oldestFirst;

    ManifestFiles(SiteReader store) {
        this.store = store;
        this.oldestFirst = filesIn(store, CommitManifest.COMMITS);
    }

    /** The files that are named like manifests, in the order of their names. */
    static List<SiteEntry> filesIn(SiteReader store, RemotePath folder) {
        List<SiteEntry> files = new ArrayList<>();
        store.list(SiteEntry.folder(folder), found -> {
            if (!found.isFolder() && NAME.matcher(found.path().name()).matches()) {
                files.add(found.inAnyVersion());
            }
        });
        files.sort(Comparator.comparing(SiteEntry::path));
        return files;
    }

    /** @param changes null unless the lines are all that a list of changes has done */
    static GeneratedFile document(Receipt receipt, @Nullable String changes, Collection<ManifestLine> lines) {
        return new GeneratedFile(Iterables.concat(
                List.of(FirstLine.CODEC.encode(new FirstLine(receipt, changes))),
                Iterables.transform(lines, ManifestLine.CODEC::encode)));
    }

    List<SiteEntry> oldestFirst() {
        return oldestFirst;
    }

    Optional<SiteEntry> of(String transaction) {
        String ending = "-" + transaction + CommitManifest.SUFFIX;
        return oldestFirst.stream()
                .filter(file -> file.path().name().substring(12).equals(ending))
                .findFirst();
    }

    RemotePath nextName(String transaction) {
        long last = oldestFirst.isEmpty()
                ? 0
                : Long.parseLong(
                        oldestFirst.get(oldestFirst.size() - 1).path().name().substring(0, 12));
        return CommitManifest.COMMITS.child(
                String.format(Locale.ROOT, "%012d-%s%s", last + 1, transaction, CommitManifest.SUFFIX));
    }

    /** Empty if it is damaged. */
    Optional<Receipt> head(SiteEntry manifest) {
        return read(manifest, null).map(FirstLine::receipt);
    }

    /**
     * The receipt in a manifest, if this list of changes earned it.
     *
     * @param noted the receipt that this journal made once it had published the list. It is all that a manifest of the
     *     first release can be known by, and it stands in for one that is damaged.
     */
    Optional<Receipt> earned(SiteEntry manifest, String changes, Optional<Receipt> noted) {
        Optional<FirstLine> first = read(manifest, null);
        return first.isEmpty()
                ? noted
                : first.filter(line -> changes.equals(line.changes()) || noted.equals(Optional.of(line.receipt())))
                        .map(FirstLine::receipt);
    }

    /** Gives its lines, up to any damage. */
    void forEachLine(SiteEntry manifest, Consumer<ManifestLine> each) {
        read(manifest, each);
    }

    private Optional<FirstLine> read(SiteEntry manifest, @Nullable Consumer<ManifestLine> each) {
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(store.read(manifest, 0), UTF_8))) {
            Optional<FirstLine> head = decode(manifest, FirstLine.CODEC, reader.readLine());
            while (each != null && head.isPresent()) {
                Optional<ManifestLine> line = decode(manifest, ManifestLine.CODEC, reader.readLine());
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
    private static <T> Optional<T> decode(SiteEntry manifest, JsonCodec<T> codec, @Nullable String text) {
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
