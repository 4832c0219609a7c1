package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Who may do what. */
interface AccessContract {
    ProtocolClient admin();

    @Test
    default void letsEachRoleDoOnlyItsPart() {
        ProtocolClient reader = admin().newUser("reader", TokenRole.READ_ONLY);
        ProtocolClient writer = admin().newUser("Zoë Writer", TokenRole.WRITE);

        assertThat(writer.begin().create("roles/a", "1").commit().author()).isEqualTo("Zoë Writer");
        assertThat(reader.text("roles/a")).isEqualTo("1");
        assertRefused(
                ProblemCode.FORBIDDEN,
                () -> reader.begin().create("roles/b", "2").commit());
        assertRefused(ProblemCode.FORBIDDEN, () -> writer.newUser("friend", TokenRole.WRITE));
        assertRefused(ProblemCode.FORBIDDEN, () -> writer.call("GET", WireApi.UPLOADS));
        assertRefused(ProblemCode.ALREADY_EXISTS, () -> admin().newUser("reader", TokenRole.WRITE));
        assertRefused(ProblemCode.INVALID_REQUEST, () -> admin().newUser("reader ", TokenRole.WRITE));
    }

    @Test
    default void refusesARevokedTokenAtOnce() {
        ProtocolClient leaver = admin().newUser("leaver", TokenRole.WRITE);
        assertThat(leaver.info().user()).isEqualTo("leaver");

        admin().call("DELETE", WireApi.token("leaver"));

        assertRefused(ProblemCode.UNAUTHORIZED, leaver::info);
        assertRefused(ProblemCode.NOT_FOUND, () -> admin().call("DELETE", WireApi.token("leaver")));
    }

    @Test
    default void keepsAnUploadFromOtherUsersButLetsAnAdminSeeAndAbortIt() {
        WireTransaction mine = admin().newUser("owner", TokenRole.WRITE)
                .begin()
                .create("owned/a", "owned")
                .stage();
        WireTransaction same =
                admin().newUser("other", TokenRole.WRITE).begin(mine.id()).create("owned/b", "other");

        List.<Runnable>of(
                        same::missing,
                        () -> same.sendChunks(same.chunks().keySet()),
                        same::commitAsStaged,
                        same::abort,
                        same::outcome)
                .forEach(request -> assertRefused(ProblemCode.FORBIDDEN, request));

        assertThat(UploadInfo.PAGE.decode(admin().call("GET", WireApi.UPLOADS)).items())
                .filteredOn(upload -> upload.owner().equals("owner"))
                .extracting(UploadInfo::bytes)
                .containsExactly(5L);
        admin().begin(mine.id()).abort();
        assertRefused(ProblemCode.ABORTED, mine::commit);
    }
}
