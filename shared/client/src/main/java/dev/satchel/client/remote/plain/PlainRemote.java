package dev.satchel.client.remote.plain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Guarantee;
import dev.satchel.client.RemoteStatus;
import dev.satchel.client.http.Crew;
import dev.satchel.client.http.Throttled;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.DownloadTarget;
import dev.satchel.client.remote.Listed;
import dev.satchel.client.remote.Meter;
import dev.satchel.client.remote.Notes;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.Slices;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A remote that keeps plain files under their own names, with the staged guarantee. */
public final class PlainRemote implements Remote {
    private static final int PAGE = 1000;
    private static final int SLICE_BYTES = 64 << 10;

    private final Site site;
    private final History history = new History();

    public PlainRemote(Site site) {
        this.site = site;
    }

    public static SatchelException brokenRead(IOException cause) {
        return ProblemCode.UNREACHABLE
                .exception("A file of the remote could not be read to its end. Check your connection.")
                .causedBy(cause);
    }

    @Override
    public Guarantee guarantee() {
        return Guarantee.STAGED;
    }

    @Override
    public Set<Ability> abilities() {
        Set<Ability> abilities =
                EnumSet.of(Ability.READ, Ability.ARRANGE, Ability.APPEND, Ability.RELABEL, Ability.LOG);
        if (site.traits().has(Site.Trait.RESUMES_WITHIN_FILE)) {
            abilities.add(Ability.RESUME_WITHIN_FILE);
        }
        return abilities;
    }

    @Override
    public RemoteStatus check(Cancellation cancellation) {
        return ask(cancellation, visit -> visit.store().check());
    }

    @Override
    public void stage(Delivery delivery) {
        run(delivery.cancellation(), visit -> new Shipment(visit, delivery).run());
    }

    @Override
    public Receipt publish(Delivery delivery, Consumer<Entry> results) {
        return ask(delivery.cancellation(), visit -> new Publication(visit, delivery).publish(results));
    }

    @Override
    public Optional<Receipt> abort(Delivery delivery) {
        return StageClaims.hasBegun(delivery.notes())
                ? ask(delivery.cancellation(), visit -> new Publication(visit, delivery).abort())
                : Optional.empty();
    }

    @Override
    public Predicate<Change.Write<Content>> staged(Delivery delivery) {
        return new Digests(delivery.notes())::isSent;
    }

    @Override
    public List<RemotePath> published(Notes notes) {
        return Line.sum(new Logbook(notes).published()).values().stream()
                .filter(line -> !Objects.equals(line.before(), line.after()))
                .map(Line::path)
                .toList();
    }

    @Override
    public Optional<Listed> stat(RemotePath path, @Nullable Revision at, Cancellation cancellation) {
        refuseRevision(at);
        return ask(cancellation, visit -> find(visit, path).map(found -> listed(found, history.ledger(visit.store()))));
    }

    @Override
    public Optional<Revision> list(
            RemotePath path,
            boolean recursive,
            @Nullable Revision at,
            Consumer<List<Listed>> pages,
            Cancellation cancellation) {
        refuseRevision(at);
        run(cancellation, visit -> {
            Stored top = find(visit, path)
                    .orElseThrow(() ->
                            ProblemCode.NOT_FOUND.exception("The remote has no '%s'. Check the path with ls.", path));
            Ledger ledger = history.ledger(visit.store());
            List<Listed> page = new ArrayList<>();
            Consumer<Stored> each = found -> {
                if (!Lookout.isReserved(found.path()) && page.add(listed(found, ledger)) && page.size() == PAGE) {
                    pages.accept(List.copyOf(page));
                    page.clear();
                }
            };
            if (!top.isFolder()) {
                each.accept(top);
            } else if (recursive) {
                visit.store().walk(top, each);
            } else {
                new Lookout(visit.store())
                        .children(top).stream()
                                .sorted(Comparator.comparing(Stored::path))
                                .forEach(each);
            }
            pages.accept(page);
        });
        return Optional.empty();
    }

    @Override
    public void download(
            Iterator<? extends DownloadTarget> targets, @Nullable Revision at, Meter meter, Cancellation cancellation) {
        run(
                cancellation,
                visit -> visit.workers()
                        .<DownloadTarget>forEach(
                                targets, visit.traits().transfers(), target -> fetch(visit, target, meter)));
    }

    @Override
    public List<Receipt> log(@Nullable Receipt after, int limit, Cancellation cancellation) {
        return ask(cancellation, visit -> history.log(visit.store(), after, limit));
    }

    @Override
    public void differences(Receipt commit, Consumer<Difference> differences, Cancellation cancellation) {
        run(cancellation, visit -> {
            Manifests manifests = new Manifests(visit.store());
            Stored manifest = manifests
                    .of(commit.transaction())
                    .orElseThrow(() -> ProblemCode.NOT_FOUND.exception(
                            "The remote has no manifest of this commit. Choose one from its log."));
            manifests.forEachLine(manifest, line -> {
                if (!Objects.equals(line.before(), line.after())) {
                    differences.accept(line.difference());
                }
            });
        });
    }

    @Override
    public void close() {
        site.close();
    }

    private static void fetch(Visit visit, DownloadTarget target, Meter meter) {
        Stored file = Stored.CODEC.decode(target.file().locator().getBytes(UTF_8));
        Meter.FileMeter counted = meter.begin(file.path(), file.size());
        counted.resumed(target.offset());
        if (target.offset() < file.size()) {
            try (InputStream in = visit.store().read(file, target.offset())) {
                byte[] buffer = new byte[(int) Math.min(file.size(), SLICE_BYTES)];
                Slices.forEach(
                        Throttled.input(in, meter), buffer, visit.workers().cancellation(), (bytes, from, count) -> {
                            target.write(bytes, from, count);
                            counted.moved(count);
                        });
            } catch (IOException e) {
                throw brokenRead(e);
            }
        }
        target.finish();
        counted.finish();
    }

    private static Optional<Stored> find(Visit visit, RemotePath path) {
        return Lookout.isReserved(path) ? Optional.empty() : new Lookout(visit.store()).at(path);
    }

    private static Listed listed(Stored found, Ledger ledger) {
        return new Listed(
                ledger.describe(found), found.isFolder() ? "" : new String(Stored.CODEC.encode(found), UTF_8));
    }

    private static void refuseRevision(@Nullable Revision at) {
        if (at != null) {
            throw ProblemCode.UNSUPPORTED.exception("This kind of remote keeps no revisions. Leave out --at.");
        }
    }

    private <T> T ask(Cancellation cancellation, Function<Visit, T> work) {
        AtomicReference<T> answer = new AtomicReference<>();
        run(cancellation, visit -> answer.set(work.apply(visit)));
        return requireNonNull(answer.get());
    }

    private void run(Cancellation cancellation, Consumer<Visit> work) {
        try (Crew crew = new Crew("plain-remote", cancellation)) {
            Store store = site.visit(crew.cancellation());
            try {
                crew.lead(() -> work.accept(new Visit(store, site.traits(), new Workers(crew), history)));
            } catch (SatchelException e) {
                throw store.explain(e);
            }
        }
    }
}
