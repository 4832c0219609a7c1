package dev.satchel.client.config;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes.SecretPlace;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.settings.Settings;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps each remote's token or password between runs: in the keychain if that works, else in the file. The file also
 * notes what is in the keychain, which is slow to open and so is asked only for what it holds. Safe from any thread.
 */
final class SecretStore {
    private static final Logger LOG = LoggerFactory.getLogger(SecretStore.class);

    private final SecretsFile file;
    private final Keychain keychain;
    private final Settings settings;
    private final Map<String, String> unlocked = new ConcurrentHashMap<>();

    SecretStore(SecretsFile file, Keychain keychain, Settings settings) {
        this.file = file;
        this.keychain = keychain;
        this.settings = settings;
    }

    Optional<String> find(RemoteAddress remote) {
        return file.get(remote.toString())
                .or(() -> account(remote).map(account -> unlocked.computeIfAbsent(account, this::read)));
    }

    SecretPlace place(RemoteAddress remote) {
        if (file.get(remote.toString()).isPresent()) {
            return SecretPlace.FILE;
        }
        return account(remote).isPresent() ? SecretPlace.KEYCHAIN : SecretPlace.NOWHERE;
    }

    /** Returns a sentence that says where the secret is now. */
    synchronized String save(RemoteAddress remote, String secret) {
        boolean wanted = settings.get(ClientSettings.KEYCHAIN);
        // Each home has its own entry, so that signing out in one leaves the others signed in.
        String account = remote + " for " + file.path().getParent();
        if (wanted && write(account, secret)) {
            file.edit(secrets -> {
                secrets.remove(remote.toString());
                secrets.setProperty(noteKey(remote), account);
            });
            return "It is kept in the system's keychain.";
        }
        account(remote).ifPresent(this::delete);
        file.edit(secrets -> {
            secrets.remove(noteKey(remote));
            secrets.setProperty(remote.toString(), secret);
        });
        return (wanted ? "There is no keychain to use, so it" : "It") + " is kept in " + file.path()
                + ", which only you can read.";
    }

    synchronized void forget(RemoteAddress remote) {
        account(remote).ifPresent(this::delete);
        file.edit(secrets -> {
            secrets.remove(remote.toString());
            secrets.remove(noteKey(remote));
        });
    }

    private Optional<String> account(RemoteAddress remote) {
        return file.get(noteKey(remote));
    }

    private static String noteKey(RemoteAddress remote) {
        return "keychain." + remote;
    }

    private String read(String account) {
        try {
            return keychain.read(account);
        } catch (IOException e) {
            throw ProblemCode.UNAUTHORIZED
                    .exception("The system's keychain did not give the saved token. Unlock it, or sign in again.")
                    .causedBy(e);
        }
    }

    /** Reads the secret back, as a locked keychain may drop it without reporting an error. */
    private boolean write(String account, String secret) {
        unlocked.remove(account);
        try {
            keychain.write(account, secret);
            return keychain.read(account).equals(secret);
        } catch (IOException e) {
            LOG.info("The keychain cannot be used: {}", e.getMessage());
            return false;
        }
    }

    private void delete(String account) {
        unlocked.remove(account);
        try {
            keychain.delete(account);
        } catch (IOException e) {
            LOG.warn("An old secret is left in the keychain: {}", e.getMessage());
        }
    }
}
