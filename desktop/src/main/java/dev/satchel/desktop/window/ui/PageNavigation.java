package dev.satchel.desktop.window.ui;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** Which {@link WindowPage} is shown. */
@Singleton
public final class PageNavigation {
    private final StringProperty page = new SimpleStringProperty(WindowPage.FILES);

    @Inject
    PageNavigation() {}

    public ReadOnlyStringProperty page() {
        return page;
    }

    public void show(String key) {
        page.set(key);
    }
}
