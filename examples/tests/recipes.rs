use recipes::{
    commands, errors::ShopError, http_method::Method, keys, labels, messages, planets, profile,
    registers, roles, stations, with_crate,
};

#[test]
fn an_enum_goes_to_text_and_back() {
    let names: Vec<_> = Method::ALL.iter().map(Method::to_string).collect();
    assert_eq!(names, ["GET", "POST", "PUT", "DELETE"]);
    assert_eq!("PUT".parse(), Ok(Method::Put));
    assert!("put".parse::<Method>().is_err());
    assert!(Method::Get.is_safe() && !Method::Post.is_safe());
}

#[test]
fn a_struct_has_accessors_and_knows_its_fields() {
    let mut ada = profile::Profile::default();
    ada.set_age(Some(36));
    assert_eq!((*ada.age(), *ada.newsletter()), (Some(36), true));
    let names = profile::Profile::FIELD_NAMES;
    assert_eq!(names, ["display_name", "age", "newsletter"]);
    assert_eq!(names[profile::ProfileField::Age as usize], "age");
}

#[test]
fn numbered_fields_read_their_registers() {
    let samples = registers::Samples::read(|address| address + 1);
    assert_eq!((samples.adc2, samples.adc10), (0x4015, 0x4035));
}

#[test]
fn listed_modules_are_dispatched_to() {
    assert_eq!(commands::run("count-words", "a b c").unwrap(), "3");
    assert_eq!(commands::run("say-hello", "you").unwrap(), "Hello, you!");
    assert_eq!(commands::run("other", ""), None);
}

#[test]
fn errors_have_codes_and_messages() {
    let error = ShopError::from_code(230).unwrap();
    assert_eq!(error.to_string(), "E230: The bank said \"no\".");
    assert_eq!(ShopError::OutOfStock as u16, 101);
}

#[test]
fn a_missing_translation_falls_back() {
    assert_eq!(messages::greeting(messages::Language::PtBr), "Olá");
    assert_eq!(messages::farewell(messages::Language::PtBr), "Goodbye");
}

#[test]
fn having_keeps_whole_groups() {
    assert_eq!(roles::AUDITED_ROLES, [("owner", &["read", "delete"][..])]);
}

#[test]
fn a_join_gathers_the_stations_of_a_line() {
    assert_eq!(stations::COAST.colour, 0x2060c0);
    assert_eq!(
        stations::COAST.stations[0],
        ("Harbour", &["lift", "café"][..])
    );
    assert_eq!(stations::CIRCLE.stations, [("Old Town", &[][..])]);
}

#[test]
fn a_folder_of_translations_falls_back_to_english() {
    assert_eq!(labels::open(labels::Locale::Fr), "Ouvrir");
    assert_eq!(labels::save(labels::Locale::De), "Speichern");
    assert_eq!(labels::save(labels::Locale::Fr), "Save");
}

#[test]
fn a_table_without_header_keeps_its_first_row() {
    assert_eq!(keys::key_named("ret"), Some('\r'));
    assert_eq!(keys::key_named("space"), Some(' '));
    assert_eq!(keys::key_named("code"), None);
}

#[test]
fn a_template_and_the_crate_read_one_table() {
    assert_eq!(planets::gas_giant_planets::SATURN, ("Saturn", 274, 7));
    assert_eq!(with_crate::moons("Saturn"), Some(274));
}
