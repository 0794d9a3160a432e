// The headings that class lists have. Letter case, accents, spaces and punctuation do not count.

export const FIRST_NAME = `first name, first names, first, fname, given name, given names, given, forename, forenames,
  christian name, prénom, prénoms, vorname, vornamen, rufname, primer nombre, nombre de pila, primeiro nome,
  nome próprio, voornaam, voornamen, roepnaam, imię, imiona, křestní jméno, förnamn, fornavn, etunimi, keresztnév,
  prenume, nama depan, 名, 名字, めい, الاسم الأول, שם פרטי`;

export const LAST_NAME = `last name, last names, last, lname, surname, surnames, family name, family, nom de famille,
  nachname, familienname, zuname, apellido, apellidos, primer apellido, segundo apellido, apellido 1, apellido 2,
  apellido paterno, apellido materno, cognom, cognoms, sobrenome, apelido, apelidos, último nome, cognome, achternaam,
  familienaam, nazwisko, příjmení, priezvisko, prezime, efternamn, etternavn, efternavn, sukunimi, vezetéknév, soyad,
  soyadı, nama belakang, họ, фамилия, прізвище, επώνυμο, 姓, 姓氏, 苗字, せい, 성, اسم العائلة, שם משפחה`;

/** Alone, it is the whole name. Beside a first name or a last name, it is the other part. */
export const NAME = `name, names, nom, noms, nombre, nombres, nome, nomes, naam, namn, navn, nimi, név, nume, jméno,
  meno, ime, ad, adı, isim, nama, tên, имя, ім'я, όνομα, 名前, 이름, الاسم, שם`;

export const FULL_NAME = `full name, display name, complete name, nom complet, nombre completo, nome completo,
  vollständiger name, volledige naam, nama lengkap, 姓名, 氏名, 성명, الاسم الكامل, שם מלא`;

export const LAST_NAME_FIRST =
  'sortable name, last first middle, last first mi, nominativo, фио, піб, ονοματεπώνυμο';

/** A heading by itself, or part of one, as in "Student first name" and "Nom de l'élève". */
export const PERSON = `student, students, pupil, pupils, learner, learners, child, children, participant, participants,
  member, members, attendee, person, people, player, élève, élèves, étudiant, étudiants, schüler, schülerin,
  schüler/in, schüler/innen, teilnehmer, alumno, alumna, alumnos, alumno/a, estudiante, estudiantes, aluno, aluna,
  alunos, estudante, studente, studenti, alunno, alunni, leerling, leerlingen, uczeń, ucznia, žák, elev, öğrenci,
  ученик, учень, 学生, 學生, 生徒, 児童, 학생`;

export const PREFERRED_NAME = 'preferred name, preferred first name, nickname, known as';

/** Dutch lists keep "van der" in a column of its own. */
export const NAME_PARTICLE = 'tussenvoegsel, tussenvoegsels, voorvoegsel, voorvoegsels';

export const USERNAME = `username, usernames, user, login, login name, login id, sis login id, handle, account name,
  nom d'utilisateur, identifiant, benutzername, nutzername, anmeldename, usuario, nombre de usuario, nome de usuário,
  nome de utilizador, nome utente, gebruikersnaam, nazwa użytkownika, uživatelské jméno, användarnamn, kullanıcı adı,
  логин, имя пользователя, 用户名, 用戶名, ユーザー名, 아이디`;

/** Where a list has several, the earlier kind gives the group. */
export const GROUPS = [
  `group, groups, group name, group 1, team, team name, groupe, groupes, équipe, gruppe, gruppen, grupo, grupos, equipo,
  grup, gruppo, squadra, groep, grupa, skupina, grupp, группа, група, ομάδα, 小组, 组, 組別, グループ, 班, 모둠`,
  `class, class name, classroom, homeroom, form, tutor group, form group, reg group, classe, klasse, clase, turma, klas,
  klasa, třída, trieda, klass, luokka, osztály, razred, sınıf, sınıfı, kelas, lớp, класс, клас, τμήμα, 班级, 班級,
  クラス, 組, 学級, 반, الصف, כיתה`,
  'section, sections, section name, period, cohort, cohort 1, sección, sezione, division, house, set',
  'course, curso, kurs, grade level, year group',
];

/** These are never imported, but they show that a row holds headings. */
export const OTHER = `id, no, nr, number, email, email address, mail, e-mail-adresse, correo, correo electrónico, courriel,
  adresse e-mail, phone, date of birth, dob, birthday, gender, sex, age, grade, year, notes, middle name, password, role`;
