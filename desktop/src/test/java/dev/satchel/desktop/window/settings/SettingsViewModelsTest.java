package dev.satchel.desktop.window.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.client.config.ClientSettings;
import dev.satchel.client.config.DeliveryLimits;
import dev.satchel.client.gather.ignore.GitStyleRules;
import dev.satchel.client.platform.http.HttpSettings;
import dev.satchel.client.platform.http.ProxyChooser;
import dev.satchel.desktop.window.Models;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Ports;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsViewModelsTest {
    private static final String FINGERPRINT = "AB:".repeat(31) + "AB";

    @RegisterExtension
    final Models models = new Models();

    @AfterEach
    void restore() {
        Stream.of(
                        HttpSettings.PROXY,
                        HttpSettings.STREAMS,
                        HttpSettings.GENTLE,
                        DeliveryLimits.SCHEDULE,
                        DeliveryLimits.PAUSE_WHEN_METERED,
                        GitStyleRules.DEFAULTS)
                .forEach(file()::remove);
    }

    @Test
    void whatIsSavedIsThereTheNextTimeAndThePasswordIsNotInTheSettings() {
        SettingsViewModel form = models.get(SettingsViewModel.class);
        form.proxyKind.set(SettingsViewModel.Proxy.MANUAL);
        form.proxyAddress.set("ann@proxy.example:3128");
        form.proxyPassword.set("open-sesame");
        form.ignored.text().set("*.tmp\n\n cache/ \n");
        AtomicBoolean saved = new AtomicBoolean();
        form.save(() -> saved.set(true));
        models.until(() -> assertThat(saved).isTrue());

        SettingsViewModel again = models.get(SettingsViewModel.class);
        assertThat(again.proxyKind.get()).isEqualTo(SettingsViewModel.Proxy.MANUAL);
        assertThat(again.ignored.text().get()).isEqualTo("*.tmp\ncache/");
        assertThat(file().path()).content().contains("proxy.example").doesNotContain("open-sesame", "journal.keep");
        assertThat(new ProxyChooser(file(), Map.of(), models.satchel().remotes()::credentials)
                        .to(URI.create("https://office.example"))
                        .orElseThrow()
                        .credentials()
                        .secret())
                .isEqualTo("open-sesame");
        assertThat(models.dialogs().said()).anyMatch(words -> words.contains("only you can read"));
    }

    @Test
    void oneWrongFieldIsNamedAndNothingIsSaved(@TempDir Path temp) {
        SettingsViewModel form = models.get(SettingsViewModel.class);
        form.bandwidth.text().set("2");
        form.streams.text().set("129");
        form.save(() -> fail("It was saved"));
        assertThat(form.mistake().get()).contains("1 to 128");

        form.streams.text().set("8");
        models.host()
                .willChoose(
                        FileTree.at(temp).file("notes.pem", "no certificate").resolve("notes.pem"));
        form.chooseAuthority();
        form.save(() -> fail("It was saved"));

        models.until(() -> assertThat(form.mistake().get()).contains("no certificate can be read"));
        assertThat(file().get(ClientSettings.BANDWIDTH)).isZero();
    }

    @Test
    void aScheduleIsSavedAsTypedOnceItIsRightAndSoAreTheSwitches() {
        SettingsViewModel form = models.get(SettingsViewModel.class);
        assertThat(form.pauseWhenMetered.get()).isTrue();
        form.pauseWhenMetered.set(false);
        form.gentle.set(true);
        form.schedule.text().set("1 MB/s from 9 to 5");
        form.save(() -> fail("It was saved"));
        assertThat(form.mistake().get()).startsWith("Under Limits").contains("1 MB/s from 9 to 17");

        form.schedule.text().set("1 MB/s from 9 to 17 ");
        AtomicBoolean saved = new AtomicBoolean();
        form.save(() -> saved.set(true));

        models.until(() -> assertThat(saved).isTrue());
        assertThat(file().path())
                .content()
                .contains(
                        "outbox.schedule = 1 MB/s from 9 to 17",
                        "outbox.pause-when-metered = false",
                        "http.gentle = true");
    }

    @Test
    void aRemoteIsPinnedSignedOutOfAndRemoved() {
        RemoteAddress office = RemoteAddress.parse("https://127.0.0.1:" + Ports.free());
        models.satchel().remotes().add("Office", office);
        models.satchel().remotes().saveSecret(office, "s3cret");
        RemotesViewModel model = models.get(RemotesViewModel.class);
        model.load();
        models.until(() -> assertThat(model.rows().get())
                .extracting(RemotesViewModel.Row::secret)
                .containsExactly(Remotes.SecretPlace.NOWHERE, Remotes.SecretPlace.FILE));
        RemotesViewModel.Row row = model.rows().get().get(1);

        models.dialogs().willAnswer(FINGERPRINT);
        model.pin(row);
        model.signOut(row);
        models.until(() -> assertThat(model.rows().get().get(1))
                .isEqualTo(new RemotesViewModel.Row(
                        row.remote(), row.description(), false, Remotes.SecretPlace.NOWHERE, true, false)));

        model.unpin(row);
        model.remove(row);
        models.until(() -> assertThat(model.rows().get()).hasSize(1));
        assertThat(file().path()).content().doesNotContain("Office", "http.pin");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"''|0", "2|2000000", "0.5|500000", "0,5|500000", ".25|250000"})
    void aSpeedIsReadAsPeopleTypeIt(String typed, String bytes) {
        assertThat(SettingUnits.bytes(typed)).isEqualTo(bytes);
    }

    @Test
    void aSpeedThatCouldBeReadInTwoWaysIsRefused() {
        assertThatThrownBy(() -> SettingUnits.bytes("1,000")).isInstanceOf(IllegalArgumentException.class);
    }

    private SettingsFile file() {
        return models.get(SettingsFile.class);
    }
}
