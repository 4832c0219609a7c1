package dev.satchel.client;

import dev.satchel.protocol.upkeep.Upkeep;
import dev.satchel.protocol.wire.Role;
import dev.satchel.protocol.wire.Token;
import dev.satchel.protocol.wire.Upload;
import java.util.List;

/**
 * What an admin's token can do on a Satchel server. Each call goes to the server at once, outside any transaction.
 *
 * <p>This is for Satchel's own program. Its types are those of the wire, and any release may change it.
 */
public interface Admin {
    List<Token> tokens(Cancellation cancellation);

    /** The token, with the secret that is given only this once. */
    Token addToken(String name, Role role, Cancellation cancellation);

    void revokeToken(String name, Cancellation cancellation);

    /** Everyone's unfinished uploads. */
    List<Upload> uploads(Cancellation cancellation);

    /** Aborts anyone's upload, and returns it as it then is: aborted, or committed if it was too late. */
    Upload abort(String transaction, Cancellation cancellation);

    /** Does no I/O. */
    Upkeep upkeep(Cancellation cancellation);
}
