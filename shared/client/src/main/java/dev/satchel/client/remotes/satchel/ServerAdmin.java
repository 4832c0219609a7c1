package dev.satchel.client.remotes.satchel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.Admin;
import dev.satchel.client.Cancellation;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRequest;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.protocol.wire.WireApi;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;

/** A server's users and their unfinished uploads. Each call needs an admin's token. */
record ServerAdmin(ServerCalls calls) implements Admin {

    @Override
    public List<TokenInfo> tokens(Cancellation cancellation) {
        return all(WireApi.TOKENS, TokenInfo.PAGE, cancellation);
    }

    @Override
    public TokenInfo addToken(String name, TokenRole role, Cancellation cancellation) {
        return calls.ask(
                calls.post(WireApi.TOKENS, TokenRequest.CODEC, new TokenRequest(name, role)),
                TokenInfo.CODEC,
                cancellation);
    }

    @Override
    public void revokeToken(String name, Cancellation cancellation) {
        calls.tell(calls.request("DELETE", WireApi.token(name)), cancellation);
    }

    @Override
    public List<UploadInfo> uploads(Cancellation cancellation) {
        return all(WireApi.UPLOADS, UploadInfo.PAGE, cancellation);
    }

    @Override
    public UploadInfo abort(String transaction, Cancellation cancellation) {
        if (!WireApi.isId(transaction)) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "'%.80s' is not the id of an upload. Take one from the list.", transaction);
        }
        return calls.ask(calls.request("DELETE", WireApi.upload(transaction)), UploadInfo.CODEC, cancellation);
    }

    @Override
    public ServerUpkeep upkeep(Cancellation cancellation) {
        return new RemoteUpkeep(calls, cancellation);
    }

    private <T> List<T> all(String route, JsonCodec<ResultPage<T>> codec, Cancellation cancellation) {
        ResultPage<T> page = calls.ask(calls.request("GET", route), codec, cancellation);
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
