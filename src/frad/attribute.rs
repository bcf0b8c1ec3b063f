//! Attributes of entities, names and access points (FRAD chapter 4).

use strum::{EnumIter, IntoStaticStr};

/// Every attribute. Its value is text unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "camelCase")]
pub enum Attribute {
    // Persons, families and corporate bodies
    /// A date; at most one.
    BirthDate,
    /// A date; at most one.
    DeathDate,
    /// A date: when a body, family or work began.
    StartDate,
    /// A date.
    EndDate,
    /// A date.
    ActivityStartDate,
    /// A date.
    ActivityEndDate,
    /// The dates as a heading gives them.
    Dates,
    /// A birth date that could not be read.
    BirthDateText,
    /// A death date that could not be read.
    DeathDateText,
    TitleOfPerson,
    /// A gender, or text where the record's term is none of those.
    Gender,
    PlaceOfBirth,
    PlaceOfDeath,
    /// A country code.
    Country,
    /// A country or region that has no code.
    CountryName,
    PlaceOfResidence,
    AssociatedPlace,
    Affiliation,
    Address,
    /// A language code.
    Language,
    FieldOfActivity,
    Occupation,
    /// Of a person. Other entities have a history.
    Biography,
    History,
    OtherInformation,
    TypeOfFamily,
    TypeOfBody,
    MeetingNumber,

    // Works, expressions, manifestations and items
    FormOfWork,
    /// A date.
    DateOfWork,
    MediumOfPerformance,
    SubjectOfWork,
    NumericDesignation,
    Key,
    PlaceOfOrigin,
    OtherDistinguishingCharacteristic,
    FormOfExpression,
    /// A date.
    DateOfExpression,
    Technique,
    Title,
    StatementOfResponsibility,
    Edition,
    PlaceOfPublication,
    Publisher,
    /// A date; at most one.
    PublicationDate,
    PublicationDateText,
    FormOfCarrier,
    Extent,
    Numbering,
    /// COMARC's typology of documents: its code and label.
    Typology,
    LocationOfItem,
    CustodialHistory,
    ImmediateSourceOfAcquisition,

    // Any entity
    TypeOfConcept,
    TypeOfObject,
    Coordinates,
    /// The notation, after its scheme if that is known: `UDC 821.163.2`.
    ClassificationNumber,
    /// A link to a counterpart in another vocabulary, which may not be the very same thing.
    CloseMatch,
    /// A link.
    WebPage,
    PublicNote,
    /// A date.
    RecordCreated,
    /// A date.
    RecordModified,

    // Withheld unless the publication policy says otherwise
    CataloguerNote,
    /// A field of the national block.
    LocalField,
    /// A login, password or private note that goes with a link.
    AccessDetail,

    // Names
    TypeOfName,
    ScopeOfUsage,
    DatesOfUsage,
    /// The surname or other element that a person's name is entered under.
    EntryElement,
    RestOfName,
    /// What the initials or short forms in a name stand for.
    FullerFormOfName,
    TransliterationScheme,

    // Access points
    TypeOfAccessPoint,
    StatusOfAccessPoint,
    /// Whether the heading may serve as a name, subject or series entry.
    DesignatedUsage,
    /// A flag: several persons share the heading.
    Undifferentiated,
    /// A language code.
    LanguageOfCataloguing,
    /// ISO 15924.
    ScriptOfCataloguing,
    TransliterationSchemeOfCataloguing,
    /// The file or subject system that a heading comes from.
    SourceOfAccessPoint,
    Addition,
}
