/** What Excel, LibreOffice and Google Sheets show for a formula that fails, in English and some other languages. */
export const SPREADSHEET_ERROR = new RegExp(
  "^\\s*(?:#(?:NAME\\?|N/A|REF!|VALUE!|DIV/0!|NUM!|NULL!|SPILL!|CALC!|FIELD!|BLOCKED!|CONNECT!|BUSY!|UNKNOWN!|ERROR!|GETTING_DATA" +
    "|NV|WERT!|BEZUG!|ZAHL!|NOM\\?|VALEUR!|NOMBRE!|N/D|N/B|NOME\\?|VALORE?!|RIF!|NAAM\\?|WAARDE!|VERW!|DEEL/0!" +
    "|¿NOMBRE\\?|¡(?:VALOR|REF|DIV/0|NUM)!|ИМЯ\\?|Н/Д|ЗНАЧ!|ССЫЛКА!|ДЕЛ/0!)|Err:5\\d\\d)\\s*$",
);
