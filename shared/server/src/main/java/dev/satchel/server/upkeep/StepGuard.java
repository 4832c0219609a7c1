package dev.satchel.server.upkeep;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.UpkeepProgressTable;
import dev.satchel.server.store.PackStore;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks that a catalog is the one that its store was last used with. A stale or copied catalog does not name the newer
 * packs, and its sweep would delete them as waste.
 *
 * <p>A <em>step</em> is a counter with a random token. The catalog increments it and then writes it to the store: when
 * a server starts, after commits, and before anything is deleted. So an older state of the catalog finds a higher step
 * in the store, and a copy of it finds another database's identity there. Any thread may call it.
 */
public final class StepGuard {
    private static final Logger LOG = LoggerFactory.getLogger(StepGuard.class);
    private static final String DISPUTE = "satchel-dispute";
    private static final Duration IDLE_CHECK = Duration.ofMinutes(1);
    private static final String REMEDY =
            " Nothing is deleted until you say which catalog is the true one: stop the servers of any other, and run 'satchel server adopt' with the --data, --catalog and --store of that one.";

    private final Catalog catalog;
    private final PackStore store;
    private final String location;
    private final Clock clock;
    private final UnnamedPackCheck unnamedPacks;
    private @Nullable Instant checked;
    private boolean outOfStep;
    private boolean writingBackup;

    /** Packs in the store that the catalog does not name. */
    public record Unnamed(long packs, long bytes) {}

    /** {@code location} tells an embedded catalog from a copy of it that could reach the same store. */
    public StepGuard(Catalog catalog, PackStore store, String location, Clock clock) {
        this.catalog = catalog;
        this.store = store;
        this.location = location;
        this.clock = clock;
        this.unnamedPacks = new UnnamedPackCheck(catalog, store, clock);
    }

    /** Call it before writing a backup. Wherever that catalog is then put, it checks the packs that it finds there. */
    public synchronized void beginBackup() {
        writingBackup = true;
    }

    /** Call it before a server writes any pack. Returns whether the catalog was a backup until now. */
    public boolean beginServing() {
        return unnamedPacks.beginServing();
    }

    /** For a running server to call often, and as it stops. It writes only when there is something new to note. */
    public synchronized void keepUp() {
        Instant now = clock.instant();
        boolean due = checked == null
                || (!outOfStep
                        && catalog.read(tables -> tables.progress().step().head()
                                != tables.revisions().head().number()));
        if (!due && checked != null && now.isBefore(checked.plus(IDLE_CHECK))) {
            return;
        }
        if (due) {
            // The catalog may take the step and the write to the store then fail, so it stays due until both are done.
            checked = null;
        }
        Optional<String> doubt = due ? advance() : ownDoubt();
        // This server goes on taking commits. The note stops the other catalog from deleting their packs as waste.
        if (doubt.isPresent() && store.readNote(DISPUTE).isEmpty()) {
            store.writeNote(
                    DISPUTE,
                    ("A catalog that is out of step was served on this store at " + now + "\n").getBytes(UTF_8));
        }
        if (doubt.isPresent() && !outOfStep) {
            LOG.error("{}{}", doubt.get(), REMEDY);
        }
        outOfStep = doubt.isPresent();
        checked = now;
    }

    /** Declares this catalog the right one, and counts the packs that it does not name, which a sweep may then delete. */
    public synchronized Unnamed adopt() {
        List<PackStore.Item> strays = new ArrayList<>();
        store.forEach(item -> {
            if (!unnamedPacks.isNamed(item)) {
                strays.add(item);
            }
        });
        long noted = store.readNote(StepNote.NAME)
                .flatMap(StepNote::parse)
                .map(StepNote::number)
                .orElse(0L);
        while (!takeStep(Math.max(noted, store.markedStep()), old -> Instant.EPOCH)) {
            LOG.debug("Another server took a step first");
        }
        store.deleteNote(DISPUTE);
        return new Unnamed(
                strays.size(), strays.stream().mapToLong(PackStore.Item::bytes).sum());
    }

    /** Why nothing may be deleted, and what to do about it; empty if catalog and store are in step. */
    Optional<String> doubt() {
        return ownDoubt()
                .or(
                        () -> store.readNote(DISPUTE)
                                .map(
                                        note ->
                                                "Another copy of this catalog has been served on the same store, and may have taken commits."))
                .or(this::doubtFromUnnamedPacks)
                .map(reason -> reason + REMEDY);
    }

    /** Call it before anything is dropped or deleted. Copies of the catalog that were made until now are then behind. */
    void confirm() {
        try {
            advance();
        } catch (SatchelException e) {
            // On a full disk the step cannot be written, but that is when deleting is needed most.
            if (e.code() != ProblemCode.REMOTE_FULL) {
                throw e;
            }
        }
        require();
    }

    public void require() {
        doubt().ifPresent(reason -> {
            throw ProblemCode.WRONG_STATE.exception("%s", reason);
        });
    }

    /** As {@link #doubt}, but only if it is this catalog that is out of step. */
    Optional<String> ownDoubtWithRemedy() {
        return ownDoubt().map(reason -> reason + REMEDY);
    }

    /** Takes a step, or else says why this catalog may not. */
    synchronized Optional<String> advance() {
        Optional<String> doubt = ownDoubt();
        if (doubt.isEmpty()) {
            boolean first = store.readNote(StepNote.NAME).isEmpty();
            takeStep(0, old -> first ? clock.instant() : old);
        }
        if (writingBackup) {
            unnamedPacks.keepOpenUntilServed();
        }
        return doubt;
    }

    /** The catalog is written first, so that a crash leaves it ahead, which is harmless. */
    private boolean takeStep(long past, UnaryOperator<Instant> uncheckedBefore) {
        String identity = identity();
        Optional<UpkeepProgressTable.Step> taken = catalog.write(tables -> {
            UpkeepProgressTable.Step old = tables.progress().step();
            UpkeepProgressTable.Step next = new UpkeepProgressTable.Step(
                    Math.max(past, old.number()) + 1,
                    UUID.randomUUID().toString(),
                    tables.revisions().head().number(),
                    uncheckedBefore.apply(old.uncheckedBefore()));
            return tables.progress().replaceStep(old, next) ? Optional.of(next) : Optional.empty();
        });
        taken.ifPresent(step -> {
            store.writeNote(StepNote.NAME, new StepNote(step.number(), step.token(), identity).toBytes());
            store.markStep(step.number());
        });
        return taken.isPresent();
    }

    /** The store is read first, so that another server's step cannot make this catalog look behind. */
    private Optional<String> ownDoubt() {
        Optional<byte[]> bytes = store.readNote(StepNote.NAME);
        if (bytes.isEmpty()) {
            return Optional.empty();
        }
        StepNote note = StepNote.parse(bytes.get()).orElse(null);
        if (note == null) {
            return Optional.of("The store's file '" + StepNote.NAME
                    + "' is damaged, so it is not known which catalog last used the store.");
        }
        long reached = Math.max(note.number(), store.markedStep());
        UpkeepProgressTable.Step step = catalog.read(tables -> tables.progress().step());
        if (reached > step.number()) {
            return Optional.of(
                    "This catalog is behind its store: it is an older copy, or it has lost its latest changes.");
        }
        return !note.identity().equals(identity())
                        || (note.number() == step.number() && !note.token().equals(step.token()))
                ? Optional.of("This catalog is a copy of the one that last used its store, or it has been moved.")
                : Optional.empty();
    }

    private Optional<String> doubtFromUnnamedPacks() {
        return unnamedPacks.findsAny()
                ? Optional.of(
                        "The store holds whole packs that this catalog does not name. A crash may have left them, or the catalog may be an older copy, such as a backup that was put over newer data.")
                : Optional.empty();
    }

    private String identity() {
        return Sha256.of((catalog.identity() + location).getBytes(UTF_8)).toString();
    }
}
