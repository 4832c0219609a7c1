package dev.satchel.desktop.window.settings;

import com.google.common.base.Enums;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.config.ClientSettings;
import dev.satchel.client.http.HttpSettings;
import dev.satchel.client.ignore.GitStyleRules;
import dev.satchel.desktop.window.ui.Background;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Host;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.settings.Setting;
import dev.satchel.storage.settings.SettingsFile;
import jakarta.inject.Inject;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** The form of settings. Nothing is saved until all of it is right. */
final class SettingsViewModel {
    enum Proxy {
        SYSTEM,
        NONE,
        MANUAL
    }

    final Field proxyBypass = new Field("settings.bypass", HttpSettings.PROXY_BYPASS);
    final Field authority = new Field("settings.authority", HttpSettings.CA_FILE);
    final Field bandwidth = new Field("settings.bandwidth", ClientSettings.BANDWIDTH, Units::megabytes, Units::bytes);
    final Field streams = new Field("settings.streams", HttpSettings.STREAMS);
    final Field history = new Field("settings.history", ClientSettings.KEEP_HISTORY, Units::days, days -> days + "d");
    final Field ignored = new Field("settings.ignore", GitStyleRules.DEFAULTS, Units::lines, Units::commas);
    final ObjectProperty<Proxy> proxyKind = new SimpleObjectProperty<>(Proxy.SYSTEM);
    final StringProperty proxyAddress = new SimpleStringProperty("");
    final StringProperty proxyPassword = new SimpleStringProperty("");
    final BooleanProperty privateCopy = new SimpleBooleanProperty();
    final BooleanProperty keychain = new SimpleBooleanProperty();

    private final Field proxy = new Field("settings.proxy.address", HttpSettings.PROXY);
    private final StringProperty mistake = new SimpleStringProperty("");
    private final SettingsFile settings;
    private final Satchel satchel;
    private final Host host;
    private final Dialogs dialogs;
    private final Background background;

    @Inject
    SettingsViewModel(SettingsFile settings, Satchel satchel, Host host, Dialogs dialogs, Background background) {
        this.settings = settings;
        this.satchel = satchel;
        this.host = host;
        this.dialogs = dialogs;
        this.background = background;
        fields().forEach(field -> field.load(settings));
        String way = settings.get(HttpSettings.PROXY);
        proxyKind.set(
                Enums.getIfPresent(Proxy.class, way.toUpperCase(Locale.ROOT)).or(Proxy.MANUAL));
        proxyAddress.set(proxyKind.get() == Proxy.MANUAL ? proxy.text().get() : "");
        privateCopy.set(settings.get(ClientSettings.PRIVATE_COPY));
        keychain.set(settings.get(ClientSettings.KEYCHAIN));
    }

    /** Why the last save did not happen; else empty. */
    ReadOnlyStringProperty mistake() {
        return mistake;
    }

    void chooseAuthority() {
        host.chooseFile(Texts.get("settings.authority"))
                .ifPresent(file -> authority.text().set(file.toString()));
    }

    void save(Runnable saved) {
        proxy.text()
                .set(
                        proxyKind.get() == Proxy.MANUAL
                                ? proxyAddress.get()
                                : proxyKind.get().name().toLowerCase(Locale.ROOT));
        Map<Setting<?>, String> changes = new LinkedHashMap<>();
        try {
            fields().filter(Field::isChanged).forEach(field -> changes.put(field.setting(), field.checked()));
        } catch (Field.Mistake e) {
            mistake.set(e.getMessage());
            return;
        }
        Map.of(ClientSettings.PRIVATE_COPY, privateCopy.get(), ClientSettings.KEYCHAIN, keychain.get())
                .forEach((flag, on) -> {
                    if (!settings.get(flag).equals(on)) {
                        changes.put(flag, on.toString());
                    }
                });
        String password = proxyKind.get() == Proxy.MANUAL ? proxyPassword.get() : "";
        if (!password.isEmpty() && !proxyAddress.get().contains("@")) {
            mistake.set(Texts.get("settings.proxy.password.wrong"));
            return;
        }
        mistake.set("");
        background.inOrder(
                () -> write(changes, password),
                where -> {
                    saved.run();
                    dialogs.notice(
                            Tone.GOOD,
                            where.isEmpty()
                                    ? Texts.get("settings.saved")
                                    : Texts.get("settings.saved.password", where));
                },
                problem -> mistake.set(problem.message()));
    }

    /** Returns where the password is kept, if there is one. */
    private String write(Map<Setting<?>, String> changes, String password) {
        String file = changes.getOrDefault(HttpSettings.CA_FILE, "");
        if (!file.isEmpty() && !holdsCertificates(file)) {
            throw ProblemCode.INVALID_SETTING.exception("%s", Texts.get("settings.authority.wrong"));
        }
        changes.forEach(settings::set);
        return password.isEmpty()
                ? ""
                : satchel.remotes().saveSecret(RemoteAddress.parse(settings.get(HttpSettings.PROXY)), password);
    }

    private static boolean holdsCertificates(String file) {
        try (InputStream in = new FileInputStream(file)) {
            return !CertificateFactory.getInstance("X.509")
                    .generateCertificates(in)
                    .isEmpty();
        } catch (IOException | CertificateException e) {
            return false;
        }
    }

    private Stream<Field> fields() {
        return Stream.of(proxy, proxyBypass, authority, bandwidth, streams, history, ignored);
    }
}
