package dabc.gui.internal.web;

import dabc.event.EventFormat;
import java.net.URL;
import java.util.List;
import java.util.Optional;

/** What other bundles add to the page. */
public interface Plugins {
    /** The ids of their panels. */
    List<String> panels();

    /** A file in a panel's folder. */
    Optional<URL> file(String panel, String name);

    List<EventFormat> formats();
}
