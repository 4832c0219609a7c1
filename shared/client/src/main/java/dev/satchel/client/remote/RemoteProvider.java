package dev.satchel.client.remote;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.RemoteDescription;
import java.util.function.Supplier;

/** Makes the remotes of one kind. It is bound under each of its schemes in a Guice map, and loaded only when used. */
public interface RemoteProvider {
    /**
     * Does no I/O, and refuses an address that is wrong for its kind.
     *
     * @param credentials to be asked for each attempt, since the user may sign in again meanwhile
     */
    Remote open(RemoteAddress address, Supplier<Credentials> credentials);

    /** Does no I/O, and does not fail: of an address that is wrong, it says what it can. */
    RemoteDescription describe(RemoteAddress address);
}
