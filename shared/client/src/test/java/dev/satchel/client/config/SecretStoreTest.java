package dev.satchel.client.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes.SecretPlace;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecretStoreTest {
    private static final RemoteAddress OFFICE = RemoteAddress.parse("https://office.example");

    @TempDir
    Path home;

    private final LockableKeychain keychain = new LockableKeychain();

    @Test
    void aSecretGoesToTheKeychainAndNotToTheDisk() {
        assertThat(open(true).save(OFFICE, "s3cret")).contains("system's keychain");

        assertThat(open(true).find(OFFICE)).contains("s3cret");
        assertThat(open(true).place(OFFICE)).isEqualTo(SecretPlace.KEYCHAIN);
        assertThat(home.resolve("secrets")).content().doesNotContain("s3cret");
    }

    @Test
    void withNoKeychainItGoesToTheFileAndSaysSo() {
        keychain.locked = true;

        assertThat(open(true).save(OFFICE, "s3cret"))
                .contains("no keychain", home.resolve("secrets").toString());
        assertThat(open(true).find(OFFICE)).contains("s3cret");
        assertThat(open(true).place(OFFICE)).isEqualTo(SecretPlace.FILE);
    }

    @Test
    void savingAgainLeavesNoCopyInTheOtherPlace() {
        open(false).save(OFFICE, "first");
        open(true).save(OFFICE, "second");
        assertThat(home.resolve("secrets")).content().doesNotContain("first");

        open(false).save(OFFICE, "third");
        assertThat(keychain.entries).isEmpty();
        assertThat(open(true).find(OFFICE)).contains("third");
    }

    @Test
    void aLockedKeychainAsksForASignInOnlyWhereItHoldsTheSecret() {
        open(true).save(OFFICE, "s3cret");
        keychain.locked = true;

        assertThat(open(true).find(RemoteAddress.parse("https://other.example")))
                .isEmpty();
        assertThatThrownBy(() -> open(true).find(OFFICE))
                .isInstanceOfSatisfying(
                        SatchelException.class, e -> assertThat(e.code()).isEqualTo(ProblemCode.UNAUTHORIZED));
    }

    @Test
    void forgettingEmptiesTheKeychain() {
        SecretStore store = open(true);
        store.save(OFFICE, "s3cret");
        assertThat(store.find(OFFICE)).isPresent();
        store.forget(OFFICE);

        assertThat(keychain.entries).isEmpty();
        assertThat(store.find(OFFICE)).isEmpty();
    }

    private SecretStore open(boolean wanted) {
        return new SecretStore(
                new SecretsFile(home.resolve("secrets")),
                keychain,
                Settings.of(Map.of(ClientSettings.KEYCHAIN.key(), Boolean.toString(wanted))));
    }

    private static final class LockableKeychain implements Keychain {
        final Map<String, String> entries = new HashMap<>();
        boolean locked;

        @Override
        public String read(String account) throws IOException {
            return unlocked().get(account);
        }

        @Override
        public void write(String account, String secret) throws IOException {
            unlocked().put(account, secret);
        }

        @Override
        public void delete(String account) throws IOException {
            unlocked().remove(account);
        }

        private Map<String, String> unlocked() throws IOException {
            if (locked) {
                throw new IOException("Locked");
            }
            return entries;
        }
    }
}
