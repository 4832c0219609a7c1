package dev.satchel.client.support;

import com.google.common.collect.Maps;
import com.google.common.collect.Streams;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.Dossier;
import dev.satchel.client.Inspector;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.platform.http.HttpSettings;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.settings.Settings;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a bundle takes from an open client.
 *
 * @param secrets to be struck out wherever they occur
 */
record BundleSource(
        List<TransactionInfo> transactions, Function<TransactionInfo, Dossier> dossiers, Set<String> secrets) {
    private static final Pattern SECRET_VARIABLE = Pattern.compile("(?i)(SATCHEL|AWS)_.*(TOKEN|SECRET|PASSWORD|KEY).*");
    private static final Logger LOG = LoggerFactory.getLogger(BundleSource.class);

    /** A bundle is needed most when something is damaged, so what cannot be read only goes to its log. */
    static BundleSource of(Inspector inspector, Remotes remotes, Settings settings, Cancellation cancellation) {
        List<TransactionInfo> transactions = orElse(() -> inspector.all(Integer.MAX_VALUE), List.of());
        Set<String> secrets = new HashSet<>();
        Streams.concat(
                        Stream.of(settings.get(HttpSettings.PROXY))
                                .filter(proxy -> proxy.contains("@"))
                                .flatMap(proxy -> orElse(
                                        () -> Stream.of(RemoteAddress.parse(proxy)), Stream.<RemoteAddress>empty())),
                        remotes.list().stream().map(Remotes.Named::address),
                        transactions.stream().map(TransactionInfo::remote))
                .distinct()
                .map(remote -> orElse(() -> remotes.credentials(remote), Credentials.NONE))
                .forEach(credentials -> {
                    Optional.ofNullable(credentials.secret()).ifPresent(secrets::add);
                    secrets.addAll(secretsIn(credentials.environment()));
                });
        return new BundleSource(
                transactions,
                info -> {
                    cancellation.check();
                    return orElse(() -> Dossier.of(inspector, info.id()), bare(info));
                },
                secrets);
    }

    static Set<String> secretsIn(Map<String, String> environment) {
        return Set.copyOf(Maps.filterKeys(
                        environment, name -> SECRET_VARIABLE.matcher(name).matches())
                .values());
    }

    static Dossier bare(TransactionInfo info) {
        return new Dossier(info, List.of(), List.of(), List.of(), List.of(), List.of());
    }

    private static <T> T orElse(Supplier<T> reading, T fallback) {
        try {
            return reading.get();
        } catch (SatchelException e) {
            LOG.warn("A part of the bundle cannot be read", e);
            return fallback;
        }
    }
}
