package dev.satchel.client.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Guice;
import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.storage.settings.SettingsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfiguredRemotesTest {
    private static final RemoteAddress OFFICE = RemoteAddress.parse("https://office.example/files");

    @TempDir
    Path home;

    @Test
    void withNothingConfiguredTheRemoteIsTheEmbeddedServer() {
        assertThat(open().current().address()).isEqualTo(RemoteAddress.EMBEDDED);
    }

    @Test
    void namesAndSecretsOutliveTheProcessAndTheSecretStaysOutOfTheSettings() throws IOException {
        Remotes remotes = open();
        remotes.add("Head office", OFFICE);
        remotes.use("Head office");
        remotes.saveSecret(OFFICE, " s3crét=");

        assertThat(open().current()).isEqualTo(new Remotes.Named("Head office", OFFICE));
        assertThat(open().credentials(OFFICE).secret()).isEqualTo(" s3crét=");
        assertThat(home.resolve(SettingsFile.NAME)).content().doesNotContain("s3cr");
        if (home.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(home.resolve("secrets"))))
                    .isEqualTo("rw-------");
        }
    }

    @Test
    void removingTheCurrentRemoteForgetsItsSecretAndReturnsToTheEmbeddedOne() {
        Remotes remotes = open();
        remotes.add("office", OFFICE);
        remotes.use("office");
        remotes.saveSecret(OFFICE, "s3cret");

        remotes.remove("office");

        assertThat(open().current().address()).isEqualTo(RemoteAddress.EMBEDDED);
        assertThat(open().credentials(OFFICE).secret()).isNull();
    }

    @Test
    void aNameIsNeverSilentlyGivenAnotherAddress() {
        open().add("office", OFFICE);

        assertThatThrownBy(() -> open().add("office", RemoteAddress.parse("https://other.example")))
                .hasMessageContaining("already");
        assertThatThrownBy(() -> open().add("a=b", OFFICE)).hasMessageContaining("cannot be the name");
        assertThatThrownBy(() -> open().resolve("ofice")).hasMessageContaining("local, office");
    }

    @Test
    void anOfferGoesAheadOfTheSavedSecretUntilItIsWithdrawn() {
        Remotes remotes = open();
        remotes.saveSecret(OFFICE, "saved");

        try (Remotes.Offer offer = remotes.offer(OFFICE, Credentials.of("offered"))) {
            assertThat(remotes.credentials(OFFICE).secret()).isEqualTo("offered");
        }

        assertThat(remotes.credentials(OFFICE).secret()).isEqualTo("saved");
    }

    @Test
    void aLaterCommandsTokenDoesNotReachAnEarlierCommandsThreads() {
        Remotes remotes = open();
        remotes.offer(OFFICE, Credentials.of("right"));

        String later = onNewThread(() -> {
            remotes.offer(OFFICE, Credentials.of("wrong"));
            return remotes.credentials(OFFICE).secret();
        });

        assertThat(later).isEqualTo("wrong");
        assertThat(onNewThread(() -> remotes.credentials(OFFICE).secret())).isEqualTo("right");
    }

    @Test
    void signingInReplacesAnOfferedSecretOnEveryThreadAndKeepsItsEnvironment() {
        Remotes remotes = open();
        Map<String, String> environment = Map.of("AWS_PROFILE", "field");
        remotes.offer(OFFICE, new Credentials("revoked", environment));

        remotes.saveSecret(OFFICE, "fresh");

        assertThat(remotes.credentials(OFFICE)).isEqualTo(new Credentials("fresh", environment));
        assertThat(onNewThread(() -> remotes.credentials(OFFICE).secret())).isEqualTo("fresh");
    }

    private static String onNewThread(Supplier<String> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start())
                .join();
    }

    private Remotes open() {
        return Guice.createInjector(new ConfigModule(home)).getInstance(Remotes.class);
    }
}
