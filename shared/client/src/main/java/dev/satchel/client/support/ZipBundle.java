package dev.satchel.client.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import dev.satchel.client.Bundle;
import dev.satchel.client.Dossier;
import dev.satchel.client.Finding;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.SourceFault;
import dev.satchel.client.TransactionInfo;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.disk.LocalProblems;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Reads a bundle where it lies. Nothing is unpacked, and nothing that it names is opened. */
final class ZipBundle implements Bundle {
    private final Path file;
    private final ZipFile zip;
    private final Cover cover;
    private final Map<TransactionId, Dossier> heads = new LinkedHashMap<>();

    private ZipBundle(Path file, ZipFile zip) {
        this.file = file;
        this.zip = zip;
        this.cover = lines(BundleLayout.COVER, BundleLayout.COVER_CODEC).stream()
                .findFirst()
                .orElseThrow(() -> notABundle(file));
        lines(BundleLayout.TRANSACTIONS, TransactionCodecs.HEAD)
                .forEach(head -> heads.put(head.transaction().id(), head));
    }

    static Bundle open(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw notABundle(file);
        }
        try {
            ZipFile zip = new ZipFile(file.toFile());
            try {
                return new ZipBundle(file, zip);
            } catch (RuntimeException e) {
                zip.close();
                throw e;
            }
        } catch (ZipException | EOFException e) {
            throw notABundle(file).causedBy(e);
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        }
    }

    @Override
    public Cover cover() {
        return cover;
    }

    @Override
    public List<TransactionInfo> unfinished() {
        return Lists.reverse(all(Integer.MAX_VALUE)).stream()
                .filter(info -> !info.state().isFinished())
                .toList();
    }

    @Override
    public List<TransactionInfo> all(int limit) {
        return heads.values().stream().map(Dossier::transaction).limit(limit).toList();
    }

    @Override
    public TransactionInfo get(TransactionId id) {
        return head(id).transaction();
    }

    @Override
    public TransactionId find(String prefix) {
        List<TransactionId> matches = heads.keySet().stream()
                .filter(id -> id.text().startsWith(prefix))
                .toList();
        if (matches.isEmpty() || prefix.isBlank()) {
            throw noSuchTransaction(prefix);
        }
        if (matches.size() > 1) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "Several transactions begin with '%.80s'. Give more of the id.", prefix);
        }
        return matches.get(0);
    }

    @Override
    public List<GatheredChange> changes(TransactionId id) {
        return lines(BundleLayout.changes(get(id).id()), ChangeCodecs.CHANGE);
    }

    @Override
    public List<Moment> timeline(TransactionId id) {
        return head(id).timeline();
    }

    @Override
    public List<Dispute> conflicts(TransactionId id) {
        return head(id).conflicts();
    }

    @Override
    public List<SourceFault> sourceFaults(TransactionId id) {
        return head(id).sourceFaults();
    }

    @Override
    public List<RemotePath> published(TransactionId id) {
        return head(id).published();
    }

    @Override
    public void delivered(TransactionId id, Consumer<Entry> entries) {
        throw ProblemCode.UNSUPPORTED.exception(
                "A bundle holds no checksums of what was delivered. Ask for the receipt.");
    }

    @Override
    public List<String> verify() {
        return cover.findings().stream()
                .filter(finding ->
                        finding.check() == Finding.Check.JOURNAL && finding.verdict() == Finding.Verdict.FAILED)
                .map(Finding::words)
                .toList();
    }

    @Override
    public void close() {
        try {
            zip.close();
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        }
    }

    private Dossier head(TransactionId id) {
        return Optional.ofNullable(heads.get(id)).orElseThrow(() -> noSuchTransaction(id.text()));
    }

    private <T> List<T> lines(String name, JsonCodec<T> codec) {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw notABundle(file);
        }
        try (CheckedInputStream checked = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
                BufferedReader reader = new BufferedReader(new InputStreamReader(checked, UTF_8))) {
            List<T> values = reader.lines()
                    .map(line -> codec.decode(line.getBytes(UTF_8)))
                    .toList();
            if (checked.getChecksum().getValue() != entry.getCrc()) {
                throw notABundle(file);
            }
            return values;
        } catch (SatchelException e) {
            throw e.code() == ProblemCode.NEWER_FORMAT ? e : notABundle(file).causedBy(e);
        } catch (IOException | UncheckedIOException | DateTimeException | IllegalArgumentException e) {
            throw notABundle(file).causedBy(e);
        }
    }

    private static SatchelException notABundle(Path file) {
        return ProblemCode.LOCAL_FILE.exception(
                "%s is not a support bundle, or is damaged. Ask for it again, as Satchel saved it.", file);
    }

    private static SatchelException noSuchTransaction(String id) {
        return ProblemCode.NOT_FOUND.exception("The bundle has no transaction '%.80s'. Take an id from its list.", id);
    }
}
