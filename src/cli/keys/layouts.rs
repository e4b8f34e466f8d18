//! The Latin keys that lie in the places of Cyrillic and Greek ones.

/// Each layout's letters, and the keys of a US keyboard in the same order.
const LAYOUTS: [[&str; 2]; 3] = [
    [
        "йцукенгшщзхъфывапролджэячсмитьбюЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮ",
        "qwertyuiop[]asdfghjkl;'zxcvbnm,.QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>",
    ],
    // Where Ukrainian and Belarusian differ from Russian.
    ["іїєўІЇЄЎ", "s]'oS}\"O"],
    [
        "ςερτυθιοπασδφγηξκλζχψωβνμΕΡΤΥΘΙΟΠΑΣΔΦΓΗΞΚΛΖΧΨΩΒΝΜ",
        "wertyuiopasdfghjklzxcvbnmERTYUIOPASDFGHJKLZXCVBNM",
    ],
];

pub fn latin(letter: char) -> Option<char> {
    let mut pairs = LAYOUTS
        .iter()
        .flat_map(|[own, latin]| own.chars().zip(latin.chars()));
    pairs
        .find(|&(own, _)| own == letter)
        .map(|(_, latin)| latin)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_letter_has_the_key_in_its_place() {
        for [own, latin] in LAYOUTS {
            assert_eq!(own.chars().count(), latin.chars().count());
        }
        let typed: String = "йвКЮіδΡμ".chars().filter_map(latin).collect();
        assert_eq!(typed, "qdR>sdRm");
        assert_eq!(latin('é'), None);
    }
}
