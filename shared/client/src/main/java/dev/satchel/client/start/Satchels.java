package dev.satchel.client.start;

import com.google.inject.Guice;
import com.google.inject.ProvisionException;
import dev.satchel.client.EmbeddedServer;
import dev.satchel.client.Satchel;
import dev.satchel.client.config.ConfigModule;
import dev.satchel.client.facade.ClientModule;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.nio.file.Path;

/** Where another Java program gets its {@link Satchel}. */
public final class Satchels {
    private Satchels() {}

    /**
     * Opens the client of a home folder, which is made if need be. One process at a time can have a home open. This
     * client has no embedded server, so give each workspace the address of a remote.
     */
    public static Satchel open(Path home) {
        return open(home, new NoEmbeddedServer());
    }

    /** As {@link #open(Path)}, with the server that stands behind {@link RemoteAddress#EMBEDDED}. */
    public static Satchel open(Path home, EmbeddedServer embedded) {
        try {
            return Guice.createInjector(
                            new ConfigModule(home),
                            new ClientModule(home),
                            binder -> binder.bind(EmbeddedServer.class).toInstance(embedded))
                    .getInstance(Satchel.class);
        } catch (ProvisionException e) {
            throw e.getCause() instanceof SatchelException problem ? problem : e;
        }
    }

    private static final class NoEmbeddedServer implements EmbeddedServer {
        @Override
        public Endpoint start() {
            throw ProblemCode.UNSUPPORTED.exception("This program has no embedded server. Name a remote to use.");
        }

        @Override
        public void close() {}
    }
}
