//! Outlines for the symbols of drafting, which many systems have no font for.

/// The side of the square that a symbol is drawn in, from its bottom left and with y downwards.
pub(crate) const SIDE: f64 = 12.0;

/// The symbol as SVG path data, if the text is just one.
pub(crate) fn outline(text: &str) -> Option<&'static str> {
    Some(match text {
        "⏤" => "M0-5h12",
        "⏥" => "M0-1.5l3.5-7h8.5l-3.5 7z",
        "○" => "M1-5a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
        "⌭" => "M2.5-5a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0M-.5 1l5.5-12M7 1l5.5-12",
        "⌒" => "M0-2a6 6 0 0 1 12 0",
        "⌓" => "M0-2a6 6 0 0 1 12 0z",
        "∥" => "M1 0l5-10M6 0l5-10",
        "⊥" | "⟂" => "M0 0h12M6 0v-10",
        "∠" => "M12-1h-12l11-8",
        "⌖" => "M2.5-5a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0M0-5h12M6 1v-12",
        "◎" => "M1-5a5 5 0 1 0 10 0a5 5 0 1 0-10 0M3.5-5a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0",
        "⌯" => "M0-5h12M3-8h6M3-2h6",
        "↗" => "M2 0l8-10l-4 2.5l2.5 2l1.5-4.5",
        "⌰" => "M6-10l-3.3 2.8l2.4 1.4l.9-4.2l-6 10h6l6-10l-3.3 2.8l2.4 1.4l.9-4.2",
        "⌴" => "M1-9v8h10v-8",
        "⌵" => "M0-8l6 7l6-7",
        "⌲" => "M1-9v8l10-4zM-.5-5h13",
        "⌳" => "M0-8v7h12z",
        _ => return None,
    })
}
