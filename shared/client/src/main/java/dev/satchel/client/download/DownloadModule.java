package dev.satchel.client.download;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.MapBinder;
import dev.satchel.client.Downloads;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.courier.Courier;
import dev.satchel.client.web.WebCourier;

/** Binds {@link Downloads} and its courier. */
public final class DownloadModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(Downloads.class).to(QueuedDownloads.class);
        MapBinder.newMapBinder(binder(), TransactionInfo.Kind.class, Courier.class)
                .addBinding(TransactionInfo.Kind.DOWNLOAD)
                .to(DownloadCourier.class);
        MapBinder.newMapBinder(binder(), TransactionInfo.Kind.class, Courier.class)
                .addBinding(TransactionInfo.Kind.WEB_DOWNLOAD)
                .to(WebCourier.class);
    }
}
