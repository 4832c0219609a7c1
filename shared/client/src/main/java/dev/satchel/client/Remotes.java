package dev.satchel.client;

import java.util.List;

/** The remotes that the user has named, and how to sign in to them. */
public interface Remotes {
    /** A remote that has a name. */
    record Named(String name, RemoteAddress address) {}

    /** Where a token or password is kept between runs. */
    enum SecretPlace {
        NOWHERE,
        KEYCHAIN,
        /** A file in the home folder that only its owner can read. */
        FILE
    }

    /** Ends an {@link #offer}. */
    interface Offer extends AutoCloseable {
        @Override
        void close();
    }

    /** The embedded server first, then the others by name. */
    List<Named> list();

    /** The one that is used when none is given; at first the embedded server. */
    Named current();

    /** Reads a name or an address. */
    RemoteAddress resolve(String nameOrAddress);

    /** Refuses a name that stands for another address. */
    void add(String name, RemoteAddress address);

    /** Changes only what the name stands for. {@link Outbox#correctAddress} takes its transactions along. */
    void setAddress(String name, RemoteAddress address);

    /** Makes it the {@link #current} one, for later runs too. */
    void use(String name);

    /** Forgets a name, and its saved secret unless another name has the same address. */
    void remove(String name);

    /** Keeps a token or password for later runs, and says in words where. */
    String saveSecret(RemoteAddress remote, String secret);

    /** Does not open the keychain. */
    SecretPlace secretPlace(RemoteAddress remote);

    void forgetSecret(RemoteAddress remote);

    /** Uses these in this process, and does not store them, until the offer is closed or a secret is saved for the remote. */
    Offer offer(RemoteAddress remote, Credentials credentials);

    /**
     * Uses these for what this thread does, and for nothing else, until the offer is closed. Meanwhile the transactions
     * that it queues for the remote are left for it to {@linkplain Outbox#deliver deliver}.
     */
    Offer offerToThisThread(RemoteAddress remote, Credentials credentials);

    /** The offered credentials, completed with the saved secret if they have no secret. */
    Credentials credentials(RemoteAddress remote);
}
