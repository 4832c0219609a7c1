package dev.satchel.client.outbox;

import static java.util.Objects.requireNonNull;

import com.google.inject.Provider;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.courier.Courier;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;

/** The courier of each kind of transaction, made when first needed. */
@Singleton
final class Couriers {
    private final Map<TransactionInfo.Kind, Provider<Courier>> byKind;

    @Inject
    Couriers(Map<TransactionInfo.Kind, Provider<Courier>> byKind) {
        this.byKind = byKind;
    }

    Courier of(TransactionInfo transaction) {
        return requireNonNull(byKind.get(transaction.kind())).get();
    }
}
