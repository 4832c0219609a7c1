package dev.satchel.client.remote.satchel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.Admin;
import dev.satchel.client.Cancellation;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.upkeep.Upkeep;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Codec;
import dev.satchel.protocol.wire.Page;
import dev.satchel.protocol.wire.Role;
import dev.satchel.protocol.wire.Token;
import dev.satchel.protocol.wire.TokenRequest;
import dev.satchel.protocol.wire.Upload;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;

/** A server's users and their unfinished uploads. Each call needs an admin's token. */
final class ServerAdmin implements Admin {
    private final Calls calls;

    ServerAdmin(Calls calls) {
        this.calls = calls;
    }

    @Override
    public List<Token> tokens(Cancellation cancellation) {
        return all(Api.TOKENS, Token.PAGE, cancellation);
    }

    @Override
    public Token addToken(String name, Role role, Cancellation cancellation) {
        return calls.ask(
                calls.post(Api.TOKENS, TokenRequest.CODEC, new TokenRequest(name, role)), Token.CODEC, cancellation);
    }

    @Override
    public void revokeToken(String name, Cancellation cancellation) {
        calls.tell(calls.request("DELETE", Api.token(name)), cancellation);
    }

    @Override
    public List<Upload> uploads(Cancellation cancellation) {
        return all(Api.UPLOADS, Upload.PAGE, cancellation);
    }

    @Override
    public Upload abort(String transaction, Cancellation cancellation) {
        if (!Api.isId(transaction)) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "'%.80s' is not the id of an upload. Take one from the list.", transaction);
        }
        return calls.ask(calls.request("DELETE", Api.upload(transaction)), Upload.CODEC, cancellation);
    }

    @Override
    public Upkeep upkeep(Cancellation cancellation) {
        return new RemoteUpkeep(calls, cancellation);
    }

    private <T> List<T> all(String route, Codec<Page<T>> codec, Cancellation cancellation) {
        Page<T> page = calls.ask(calls.request("GET", route), codec, cancellation);
        List<T> items = new ArrayList<>(page.items());
        while (page.next() != null) {
            page = calls.ask(
                    calls.request("GET", route + "?after=" + URLEncoder.encode(page.next(), UTF_8)),
                    codec,
                    cancellation);
            items.addAll(page.items());
        }
        return items;
    }
}
