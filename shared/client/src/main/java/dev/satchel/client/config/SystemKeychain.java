package dev.satchel.client.config;

import static java.util.Objects.requireNonNull;

import com.github.javakeyring.BackendNotSupportedException;
import com.github.javakeyring.Keyring;
import dev.satchel.client.platform.DaemonThreads;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The macOS Keychain, the Windows Credential Manager, or a Linux desktop's Secret Service. */
final class SystemKeychain implements Keychain {
    private static final String SERVICE = "Satchel";

    /** Time for a person to answer the system's request to unlock. */
    private static final long TIMEOUT_SECONDS = 60;

    private @Nullable Keyring keyring;

    @Override
    public String read(String account) throws IOException {
        return withTimeout(() -> requireNonNull(keyring().getPassword(SERVICE, account)));
    }

    @Override
    public void write(String account, String secret) throws IOException {
        withTimeout(() -> {
            keyring().setPassword(SERVICE, account, secret);
            return account;
        });
    }

    @Override
    public void delete(String account) throws IOException {
        withTimeout(() -> {
            keyring().deletePassword(SERVICE, account);
            return account;
        });
    }

    // It stays open: on Linux the library has one connection to the bus for the whole process.
    private synchronized Keyring keyring() throws BackendNotSupportedException {
        if (keyring == null) {
            keyring = Keyring.create();
        }
        return keyring;
    }

    /**
     * Runs the call on its own thread: the library has no timeouts, and throws an {@link Error} if its native part is
     * missing.
     */
    private static String withTimeout(Callable<String> call) throws IOException {
        if (System.getProperty("os.name").startsWith("Linux") && System.getenv("DBUS_SESSION_BUS_ADDRESS") == null) {
            throw new IOException("There is no desktop session");
        }
        FutureTask<String> task = new FutureTask<>(call);
        DaemonThreads.named("keychain").newThread(task).start();
        try {
            return task.get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException | InterruptedException e) {
            throw new IOException(e);
        }
    }
}
