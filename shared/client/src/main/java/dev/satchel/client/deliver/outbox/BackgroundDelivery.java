package dev.satchel.client.deliver.outbox;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Event;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.ClientEvents;
import dev.satchel.client.platform.DaemonThreads;
import dev.satchel.client.remotes.ThreadCredentials;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers whatever is due, in the order of the queue: one upload and one download at a time for each remote. On a
 * metered connection it leaves them waiting.
 */
@Singleton
public final class BackgroundDelivery implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BackgroundDelivery.class);
    private static final Duration ROUND = Duration.ofMillis(250);
    private static final Duration DISK_RETRY = Duration.ofSeconds(10);

    private record Lane(RemoteAddress remote, TransactionInfo.Kind kind) {
        static Lane of(TransactionInfo transaction) {
            return new Lane(transaction.remote(), transaction.kind());
        }
    }

    /** @param holds whether it only sees to a transaction that waits on a metered connection, and makes no attempt */
    private record Job(TransactionId id, boolean holds, Cancellation cancellation) {}

    private final Journal journal;
    private final TransactionTable transactions;
    private final TransactionStateMachine states;
    private final AttemptRunner attempts;
    private final QueueDependencies dependencies;
    private final PrivateCopier copier;
    private final Provider<MeteredPause> metered;
    private final TransactionLocks locks;
    private final ClientEvents events;
    private final ThreadCredentials credentials;
    private final Clock clock;
    private final ExecutorService threads = Executors.newCachedThreadPool(DaemonThreads.named("outbox"));
    private final Map<Lane, Job> jobs = new ConcurrentHashMap<>();
    private final Set<RemoteAddress> backOnline = ConcurrentHashMap.newKeySet();
    private final Semaphore news = new Semaphore(0);
    private final AtomicBoolean started = new AtomicBoolean();

    @Inject
    BackgroundDelivery(
            Journal journal,
            TransactionTable transactions,
            TransactionStateMachine states,
            AttemptRunner attempts,
            QueueDependencies dependencies,
            PrivateCopier copier,
            Provider<MeteredPause> metered,
            TransactionLocks locks,
            ClientEvents events,
            ThreadCredentials credentials,
            Clock clock) {
        this.credentials = credentials;
        this.journal = journal;
        this.transactions = transactions;
        this.states = states;
        this.attempts = attempts;
        this.dependencies = dependencies;
        this.copier = copier;
        this.metered = metered;
        this.locks = locks;
        this.events = events;
        this.clock = clock;
    }

    /** @param upkeep started first, on a thread of its own */
    public void start(List<Consumer<Cancellation>> upkeep) {
        if (started.compareAndSet(false, true)) {
            events.subscribe(this::hear);
            threads.execute(() -> guarded(() -> repeat(upkeep)));
            threads.execute(this::dispatch);
        }
    }

    /** Stops the transfers that another transaction has been put ahead of. They go on later from where they were. */
    public void makeWayFor(TransactionId id) {
        List<TransactionInfo> queue =
                transactions.unfinished().stream().map(TransactionRow::info).toList();
        TransactionInfo moved = transactions.get(id).info();
        Job job = jobs.get(Lane.of(moved));
        Optional<TransactionInfo> first = queue.stream()
                .filter(info -> Lane.of(info).equals(Lane.of(moved)) && isReady(info))
                .findFirst();
        if (job != null && first.isPresent() && !first.get().id().equals(job.id)) {
            job.cancellation.cancel();
        }
    }

    /** Stops all deliveries, those on callers' threads too. */
    @Override
    public void close() {
        locks.close();
        news.release();
        threads.shutdown();
    }

    private void hear(Event event) {
        if (event instanceof Event.Reached reached && reached.online()) {
            backOnline.add(reached.remote());
        }
        if (event instanceof Event.Changed changed && changed.transaction().state() == TransactionState.SENDING) {
            // It is being sent after all, so a private copy that is being made for the wait is not needed.
            stop(changed.transaction(), true);
        }
        if (event instanceof Event.Changed || event instanceof Event.Reached) {
            news.release();
        }
    }

    /** A task that fails, as on a full disk, stops neither the others nor its own next turn. */
    private void repeat(List<Consumer<Cancellation>> upkeep) {
        Cancellation closing = locks.closing();
        while (!closing.isCancelled()) {
            upkeep.forEach(task -> guarded(() -> task.accept(closing)));
            closing.pause(Duration.ofMinutes(5));
        }
    }

    private void dispatch() {
        AtomicBoolean waiting = new AtomicBoolean();
        while (!locks.closing().isCancelled()) {
            waiting.set(true);
            guarded(() -> waiting.set(startWhatIsDue()));
            boolean unused =
                    Uninterruptibles.tryAcquireUninterruptibly(news, waiting.get() ? ROUND : Duration.ofHours(1));
            news.drainPermits();
        }
    }

    /** Returns whether anything waits for time to pass. */
    private boolean startWhatIsDue() {
        Set<RemoteAddress> back = Set.copyOf(backOnline);
        backOnline.removeAll(back);
        boolean waiting = false;
        for (TransactionRow row : transactions.unfinished()) {
            TransactionInfo info = row.info();
            if (awaitsRoom(info)) {
                waiting = true;
                retryForRoom(info.id());
            } else if (info.state().isUnderWay()) {
                waiting = true;
                if (back.contains(info.remote()) && info.state() == TransactionState.QUEUED) {
                    locks.of(info.id()).backoff.hurry();
                }
                steer(info);
            }
        }
        return waiting;
    }

    /** Starts or stops the work on a transaction that is under way, as its connection allows. */
    private void steer(TransactionInfo info) {
        MeteredPause pause = metered.get();
        ConnectionCostCache.Answer connection = pause.connectionTo(info.remote());
        if (connection == ConnectionCostCache.Answer.UNMETERED) {
            pause.release(info);
            stop(info, true);
            startIfDue(info, false);
        } else if (connection == ConnectionCostCache.Answer.METERED) {
            // As with a pause by the user, publishing is left to end: stopping it would put the outcome in doubt.
            if (info.state() != TransactionState.COMMITTING) {
                stop(info, false);
            }
            if (pause.isHoldDue(info)) {
                startIfDue(info, true);
            }
        }
    }

    private void startIfDue(TransactionInfo info, boolean holds) {
        Job job = new Job(info.id(), holds, new Cancellation());
        if (locks.of(info.id()).backoff.left().isZero()
                && !credentials.isClaimed(info.id())
                && jobs.putIfAbsent(Lane.of(info), job) == null) {
            threads.execute(() -> work(Lane.of(info), job));
        }
    }

    /** Stops the transaction's job, if it has one of that kind. */
    private void stop(TransactionInfo info, boolean holds) {
        Job job = jobs.get(Lane.of(info));
        if (job != null && job.id.equals(info.id()) && job.holds == holds) {
            job.cancellation.cancel();
        }
    }

    private void work(Lane lane, Job job) {
        try (Cancellation.Registration link = locks.closing().onCancel(job.cancellation::cancel)) {
            guarded(job.holds ? () -> metered.get().hold(job.id, job.cancellation) : () -> attempt(job));
        } finally {
            jobs.remove(lane);
        }
    }

    private void attempt(Job job) {
        attempts.attempt(job.id, job.cancellation);
        // Copy only if the next retry is some way off: a short outage would end before the copy did.
        if (locks.of(job.id).backoff.left().toMillis() >= 500) {
            copier.keepIfOffline(job.id, job.cancellation);
        }
    }

    private void retryForRoom(TransactionId id) {
        journal.write(() -> {
            TransactionInfo info = transactions.get(id).info();
            if (awaitsRoom(info) && info.updated().plus(DISK_RETRY).isBefore(clock.instant())) {
                states.requeue(id, "there may be room now", null);
            }
        });
    }

    private boolean isReady(TransactionInfo info) {
        return info.state().isUnderWay() && dependencies.undelivered(info.id()).isEmpty();
    }

    private static boolean awaitsRoom(TransactionInfo info) {
        Problem problem = info.problem();
        return info.state() == TransactionState.BLOCKED
                && problem != null
                && (problem.code() == ProblemCode.DISK_FULL || problem.code() == ProblemCode.REMOTE_FULL);
    }

    private void guarded(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            if (!locks.closing().isCancelled()
                    && !(e instanceof SatchelException known && known.code() == ProblemCode.CANCELLED)) {
                LOG.error("The outbox met a fault, and goes on", e);
            }
        }
    }
}
