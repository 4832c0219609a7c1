package dev.satchel.client;

import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.UploadInfo;
import java.util.List;

/**
 * What an admin's token can do on a Satchel server. Each call goes to the server at once, outside any transaction.
 *
 * <p>This is for Satchel's own program. Its types are those of the wire, and any release may change it.
 */
public interface Admin {
    List<TokenInfo> tokens(Cancellation cancellation);

    /** Returns the new token with its secret, which cannot be read again later. */
    TokenInfo addToken(String name, TokenRole role, Cancellation cancellation);

    void revokeToken(String name, Cancellation cancellation);

    /** Everyone's unfinished uploads. */
    List<UploadInfo> uploads(Cancellation cancellation);

    /** Aborts anyone's upload, and returns it as it then is: aborted, or committed if it was too late. */
    UploadInfo abort(String transaction, Cancellation cancellation);

    /** Does no I/O. */
    ServerUpkeep upkeep(Cancellation cancellation);
}
