package dev.satchel.client.remotes;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The credentials that were given to running commands. Each set gets a {@link Remote} of its own, so the threads that
 * work for one command cannot use another's.
 */
@Singleton
public final class ThreadCredentials {
    private final List<Loan> loans = new CopyOnWriteArrayList<>();

    @Inject
    ThreadCredentials() {}

    /** One thread's credentials for one address. */
    public final class Loan implements Remotes.Offer {
        private final Thread thread = Thread.currentThread();
        private final RemoteAddress address;
        private final Supplier<Credentials> credentials;
        private final Set<TransactionId> claimed = ConcurrentHashMap.newKeySet();
        private @Nullable Remote remote;

        private Loan(RemoteAddress address, Supplier<Credentials> credentials) {
            this.address = address;
            this.credentials = credentials;
        }

        public Credentials credentials() {
            return credentials.get();
        }

        synchronized Remote remote(RemoteProvider provider) {
            if (remote == null) {
                remote = provider.open(address, credentials);
            }
            return remote;
        }

        @Override
        public synchronized void close() {
            if (loans.remove(this) && remote != null) {
                remote.close();
            }
        }
    }

    public Loan lend(RemoteAddress address, Supplier<Credentials> credentials) {
        Loan loan = new Loan(address, credentials);
        loans.add(0, loan);
        return loan;
    }

    /** The newest, if it has several. */
    public Optional<Loan> ofThisThread(RemoteAddress address) {
        return loans.stream()
                .filter(loan -> loan.thread.equals(Thread.currentThread()) && loan.address.equals(address))
                .findFirst();
    }

    /** Keeps background delivery off a transaction for as long as this thread has credentials for its remote. */
    public void claim(TransactionInfo transaction) {
        ofThisThread(transaction.remote()).ifPresent(loan -> {
            if (transaction.state().isUnderWay()) {
                loan.claimed.add(transaction.id());
            } else {
                loan.claimed.remove(transaction.id());
            }
        });
    }

    public boolean isClaimed(TransactionId id) {
        return loans.stream().anyMatch(loan -> loan.claimed.contains(id));
    }
}
