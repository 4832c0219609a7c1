package dev.satchel.testkit.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.IdInUseException;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.client.remotes.form.FormRemoteProvider;
import dev.satchel.protocol.Receipt;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.web.MockSite;
import org.junit.jupiter.api.Test;

class FormInstancesTest {
    @Test
    void oneInstancePublishesWhatAnotherStagedAndTheReceiptIsForThatListAlone() {
        try (MockSite site = new MockSite();
                HttpSender http = new HttpSender(Settings.DEFAULTS)) {
            site.on("/up", MockSite.answer(204, ""));
            FormRemoteProvider provider = new FormRemoteProvider(http);
            RemoteAddress address = RemoteAddress.parse("form+" + site.uri() + "/up");
            Shipment shipment = new Shipment().file("a", new byte[10]);
            try (Remote first = provider.open(address, () -> Credentials.NONE);
                    Remote second = provider.open(address, () -> Credentials.NONE)) {
                UploadDelivery delivery = shipment.attempt();
                first.stage(delivery);
                provider.open(address, () -> Credentials.NONE).close();

                Receipt receipt = second.publish(delivery, entry -> {});

                assertThat(first.abort(delivery)).contains(receipt);
                UploadDelivery other = shipment.file("b", new byte[10]).attempt();
                assertThatThrownBy(() -> first.stage(other)).isInstanceOf(IdInUseException.class);
                assertThat(first.abort(other)).isEmpty();
                assertThat(site.seen("Content-Length")).hasSize(1);
            }
        }
    }
}
